"""FastAPI with the password flow and scopes, refusing as its tutorial does, and with a login
through a provider that comes back with a token, a code or a cookie. Prints its port."""

import json
import os
import secrets
import socket
import time
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, build_opener

import jwt
import uvicorn
from fastapi import Body, Cookie, Depends, FastAPI, HTTPException, Request, Security
from fastapi.middleware.cors import CORSMiddleware
from fastapi.responses import RedirectResponse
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
    if form.username not in ["admin", "editor"] or form.password != form.username:
        raise HTTPException(400, "Incorrect username or password")
    return grant(form.username, form.scopes)


def grant(username, scopes):
    expiry = int(time.time()) + int(os.environ["LIFETIME_SECONDS"])
    claims = {"sub": username, "scopes": scopes, "exp": expiry}
    return {"access_token": jwt.encode(claims, KEY, algorithm="HS256"), "token_type": "bearer"}


logins = {}
proofs = {}


@app.get("/api/auth/start/{kind}")
def start(kind: str, redirect_uri: str, request: Request):
    if not redirect_uri.startswith(os.environ["APP_ORIGIN"] + "/"):
        raise HTTPException(400, "Unknown redirect_uri")
    state = secrets.token_hex(16)
    logins[state] = (kind, redirect_uri)
    own = f"{request.base_url}api/auth/provider"
    query = {"response_type": "code", "client_id": "web", "redirect_uri": own, "state": state}
    return RedirectResponse(f"{os.environ['PROVIDER_URL']}/authorize?{urlencode(query)}")


def with_query(url, **params):
    """As a server does that knows nothing of hash routing: in front of the fragment."""
    parts = urlsplit(url)
    return parts._replace(query="&".join(filter(None, [parts.query, urlencode(params)]))).geturl()


@app.get("/api/auth/provider")
def back_from_provider(state: str, code: str = "", error: str = ""):
    kind, url = logins.pop(state)
    if error:
        return RedirectResponse(with_query(url, error=error))
    form = urlencode({"grant_type": "authorization_code", "code": code, "client_id": "web"})
    opener = build_opener(ProxyHandler({}))
    reply = json.load(opener.open(f"{os.environ['PROVIDER_URL']}/token", form.encode()))
    username = jwt.decode(reply["id_token"], options={"verify_signature": False})["sub"]
    if kind == "token":
        return RedirectResponse(f"{url}#{urlencode(grant(username, ['read']))}")
    proof = secrets.token_hex(16)
    proofs[proof] = username
    if kind == "code":
        return RedirectResponse(with_query(url, code=proof))
    response = RedirectResponse(url)
    response.set_cookie("refresh", proof, httponly=True)
    return response


@app.post("/api/auth/exchange")
def exchange(code: str = Body(embed=True)):
    if code not in proofs:
        raise HTTPException(400, "Unknown code")
    return grant(proofs.pop(code), ["read"])


@app.post("/api/auth/refresh_token")
def refresh(refresh: str = Cookie("")):
    if refresh not in proofs:
        raise HTTPException(401, "No session")
    return grant(proofs[refresh], ["read"])


@app.post("/api/notes", dependencies=[Security(caller, scopes=["write"])])
@app.get("/api/notes", dependencies=[Security(caller, scopes=["read"])])
@app.get("/api/users", dependencies=[Security(caller, scopes=["admin"])])
def nothing():
    return []


listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1], flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run(sockets=[listener])
