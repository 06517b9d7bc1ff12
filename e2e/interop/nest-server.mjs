// NestJS with its JWT module and a guard, set up as its manual advises. Prints its port.
import { randomBytes } from 'node:crypto';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { JwtModule, JwtService } from '@nestjs/jwt';

class JwtGuard {
  constructor(jwt) {
    this.jwt = jwt;
  }

  async canActivate(context) {
    const request = context.switchToHttp().getRequest();
    const token = request.headers.authorization?.match(/^Bearer (.+)/)?.[1];
    request.user = await this.jwt.verifyAsync(token).catch(() => {
      throw new nest.UnauthorizedException();
    });
    return true;
  }
}

class Routes {
  constructor(jwt) {
    this.jwt = jwt;
  }

  async login({ username, password }) {
    const id = ['admin', 'editor'].indexOf(username) + 1;
    if (!id || password !== username) throw new nest.UnauthorizedException();
    return { access_token: await this.jwt.signAsync({ sub: id, username, roles: [username] }) };
  }

  profile(request) {
    return request.user;
  }

  notes() {
    return [];
  }

  users() {
    return [];
  }
}

class App {}

// Node has no decorator syntax, so they are applied by hand.
const decorate = (name, ...decorators) =>
  Reflect.decorate(
    decorators,
    Routes.prototype,
    name,
    Object.getOwnPropertyDescriptor(Routes.prototype, name),
  );
const adminOnly = {
  canActivate: (context) => context.switchToHttp().getRequest().user.roles.includes('admin'),
};
Reflect.decorate([nest.Injectable(), nest.Dependencies(JwtService)], JwtGuard);
Reflect.decorate([nest.Controller('api'), nest.Dependencies(JwtService)], Routes);
decorate('login', nest.Post('auth/login'), nest.HttpCode(200), nest.Bind(nest.Body()));
decorate('profile', nest.Get('auth/profile'), nest.UseGuards(JwtGuard), nest.Bind(nest.Request()));
decorate('notes', nest.All('notes'), nest.HttpCode(200), nest.UseGuards(JwtGuard));
decorate('users', nest.Get('users'), nest.UseGuards(JwtGuard, adminOnly));

const jwt = JwtModule.register({
  secret: randomBytes(32).toString('hex'),
  signOptions: { expiresIn: `${process.env.LIFETIME_SECONDS}s` },
});
nest.Module({ imports: [jwt], controllers: [Routes] })(App);

const app = await NestFactory.create(App, { cors: true, logger: ['error'] });
const server = await app.listen(0, '127.0.0.1');
console.log(String(server.address().port));
