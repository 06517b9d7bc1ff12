export { aspNetIdentity } from './asp-net-identity';
export { jhipster } from './jhipster';
export { laravelJwt } from './laravel-jwt';
export { type OAuth2Options, oauth2 } from './oauth2';
export { ruoyi } from './ruoyi';
export { simpleJwt } from './simple-jwt';
