export { aspNetIdentity, aspNetIdentityCookie } from './asp-net-identity';
export { type DjangoAllauthOptions, djangoAllauth } from './django-allauth';
export { jhipster } from './jhipster';
export { laravelJwt } from './laravel-jwt';
export { laravelSanctum } from './laravel-sanctum';
export { type OAuth2Options, oauth2 } from './oauth2';
export { ruoyi } from './ruoyi';
export { simpleJwt } from './simple-jwt';
export { springSession } from './spring-session';
