// The standard contract on Express, as docs/guides/node.md shows it. Prints its port.
import { randomBytes } from 'node:crypto';
import express from 'express';
import { SignJWT, jwtVerify } from 'jose';

const secret = randomBytes(32);
const findUser = async (username, password) =>
  ['admin', 'editor'].includes(username) && password === username
    ? { id: username, username, roles: [username] }
    : undefined;

const app = express().use(express.json());
const refreshTokens = new Map();

async function grant(user) {
  const refresh_token = randomBytes(32).toString('base64url');
  refreshTokens.set(refresh_token, user);
  const access_token = await new SignJWT({ sub: user.id, roles: user.roles })
    .setProtectedHeader({ alg: 'HS256' })
    .setIssuedAt()
    .setExpirationTime('15m')
    .sign(secret);
  return { access_token, refresh_token, user };
}

app.post('/api/auth/login', async ({ body }, response) => {
  const user = await findUser(body?.username, body?.password);
  if (user) response.json(await grant(user));
  else response.status(401).json({ message: 'Wrong username or password.' });
});

app.post('/api/auth/refresh_token', async ({ body }, response) => {
  const user = refreshTokens.get(body?.refresh_token);
  refreshTokens.delete(body?.refresh_token);
  if (user) response.json(await grant(user));
  else response.sendStatus(401);
});

app.post('/api/auth/logout', ({ body }, response) => {
  refreshTokens.delete(body?.refresh_token);
  response.sendStatus(204);
});

// Each route below this needs a good token.
app.use('/api', async ({ headers }, response, next) => {
  const token = headers.authorization?.replace(/^Bearer /, '') ?? '';
  const checked = await jwtVerify(token, secret).catch(() => undefined);
  if (!checked) return response.sendStatus(401);
  response.locals.claims = checked.payload;
  next();
});

app.get('/api/notes', (request, response) => response.json([]));

// The test's page is on another origin.
const server = express()
  .use(({ method }, response, next) => {
    response.set('Access-Control-Allow-Origin', '*');
    response.set('Access-Control-Allow-Headers', 'authorization, content-type');
    return method === 'OPTIONS' ? response.sendStatus(204) : next();
  }, app)
  .listen(0, '127.0.0.1', () => console.log(String(server.address().port)));
