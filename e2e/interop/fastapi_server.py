"""FastAPI with the password flow and scopes, refusing as its tutorial does. Prints its port."""

import os
import secrets
import socket
import time

import jwt
import uvicorn
from fastapi import Depends, FastAPI, HTTPException, Security
from fastapi.middleware.cors import CORSMiddleware
from fastapi.security import OAuth2PasswordBearer, OAuth2PasswordRequestForm, SecurityScopes

KEY = secrets.token_hex(32)
bearer = OAuth2PasswordBearer(tokenUrl="api/token")
app = FastAPI()
app.add_middleware(CORSMiddleware, allow_origins=["*"], allow_methods=["*"], allow_headers=["*"])


def caller(wanted: SecurityScopes, token: str = Depends(bearer)):
    challenge = {"WWW-Authenticate": f'Bearer scope="{wanted.scope_str}"'}
    try:
        claims = jwt.decode(token, KEY, algorithms=["HS256"])
    except jwt.InvalidTokenError:
        raise HTTPException(401, "Could not validate credentials", challenge)
    if not set(wanted.scopes) <= set(claims["scopes"]):
        raise HTTPException(401, "Not enough permissions", challenge)
    return claims["sub"]


@app.post("/api/token")
def issue(form: OAuth2PasswordRequestForm = Depends()):
    if (form.username, form.password) != ("editor", "editor"):
        raise HTTPException(400, "Incorrect username or password")
    expiry = int(time.time()) + int(os.environ["LIFETIME_SECONDS"])
    claims = {"sub": form.username, "scopes": form.scopes, "exp": expiry}
    return {"access_token": jwt.encode(claims, KEY, algorithm="HS256"), "token_type": "bearer"}


@app.get("/api/notes", dependencies=[Security(caller, scopes=["read"])])
@app.get("/api/users", dependencies=[Security(caller, scopes=["admin"])])
def nothing():
    return []


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run(sockets=[listener])
