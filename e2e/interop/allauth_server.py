"""Django with django-allauth's headless routes and REST framework, on sessions. Prints its port."""

import json
import os
import secrets
import sys
from wsgiref.simple_server import WSGIRequestHandler

import django
from django.conf import settings
from django.http import HttpResponse, JsonResponse

APP_ORIGIN = os.environ["APP_ORIGIN"]
LOGIN_METHOD = "email" if "--email-only" in sys.argv else "username"
WHOLE_ACCOUNT = "--whole-account" in sys.argv
VERIFIES = any(flag.startswith("--verify") for flag in sys.argv)
TRUSTS_PROXY = "--trusts-proxy" in sys.argv
PROVIDER = {
    "provider_id": "mock",
    "name": "Mock",
    "client_id": "web",
    "secret": secrets.token_hex(8),
    "settings": {"server_url": os.environ["PROVIDER_URL"]},
}


def allow_app(get_response):
    def middleware(request):
        response = HttpResponse() if request.method == "OPTIONS" else get_response(request)
        response["Access-Control-Allow-Origin"] = APP_ORIGIN
        response["Access-Control-Allow-Credentials"] = "true"
        response["Access-Control-Allow-Headers"] = "content-type, x-csrftoken"
        response["Access-Control-Allow-Methods"] = "GET, POST, DELETE"
        return response

    return middleware


def remember_me(get_response):
    def middleware(request):
        if request.method == "POST" and request.path.endswith("/v1/auth/login"):
            ends_with_browser = json.loads(request.body).get("remember") is False
            request.session.set_expiry(0 if ends_with_browser else None)
        return get_response(request)

    return middleware


HEADLESS_FRONTEND_URLS = {
    "account_confirm_email": "http://localhost:4200/account/confirm-email?key={key}",
    "account_reset_password_from_key": "http://localhost:4200/account/reset-password?key={key}",
    "account_reset_password": "http://localhost:4200/account/forgot-password",
    "account_signup": "http://localhost:4200/account/sign-up",
}

settings.configure(
    SECRET_KEY=secrets.token_hex(32),
    ALLOWED_HOSTS=["127.0.0.1", "localhost"],
    USE_X_FORWARDED_HOST=TRUSTS_PROXY,
    SECURE_PROXY_SSL_HEADER=("HTTP_X_FORWARDED_PROTO", "https") if TRUSTS_PROXY else None,
    SECURE_SSL_REDIRECT="--only-https" in sys.argv,
    SESSION_SAVE_EVERY_REQUEST="--renews-cookie" in sys.argv,
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": os.environ["DATABASE"]}},
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "django.contrib.humanize",
        "django.contrib.sessions",
        "allauth",
        "allauth.account",
        "allauth.headless",
        "allauth.mfa",
        "allauth.socialaccount",
        "allauth.socialaccount.providers.openid_connect",
    ],
    MIDDLEWARE=[
        f"{__name__}.allow_app",
        "django.middleware.security.SecurityMiddleware",
        "django.contrib.sessions.middleware.SessionMiddleware",
        f"{__name__}.remember_me",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "allauth.account.middleware.AccountMiddleware",
    ],
    AUTHENTICATION_BACKENDS=["allauth.account.auth_backends.AuthenticationBackend"],
    CSRF_TRUSTED_ORIGINS=[APP_ORIGIN],
    ACCOUNT_EMAIL_VERIFICATION="mandatory" if VERIFIES or WHOLE_ACCOUNT else "none",
    ACCOUNT_EMAIL_VERIFICATION_BY_CODE_ENABLED="--verify-by-code" in sys.argv,
    ACCOUNT_LOGIN_BY_CODE_ENABLED=True,
    ACCOUNT_LOGIN_BY_CODE_REQUIRED="--mailed-code" in sys.argv,
    EMAIL_BACKEND="django.core.mail.backends.locmem.EmailBackend",
    TEMPLATES=[{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}],
    ACCOUNT_LOGIN_METHODS={LOGIN_METHOD},
    ACCOUNT_SIGNUP_FIELDS=[f"{LOGIN_METHOD}*", "password1*", *(["email*"] if VERIFIES or WHOLE_ACCOUNT else [])],
    HEADLESS_ONLY=True,
    HEADLESS_FRONTEND_URLS={
        **HEADLESS_FRONTEND_URLS,
        "socialaccount_login_error": f"{APP_ORIGIN}/shop/auth/callback",
    },
    AUTH_PASSWORD_VALIDATORS=[{"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"}],
    MFA_SUPPORTED_TYPES=["totp", "recovery_codes", *(["webauthn"] if WHOLE_ACCOUNT else [])],
    MFA_PASSKEY_LOGIN_ENABLED=WHOLE_ACCOUNT,
    MFA_WEBAUTHN_ALLOW_INSECURE_ORIGIN=True,
    MFA_TRUST_ENABLED=WHOLE_ACCOUNT,
    MFA_TOTP_TOLERANCE=1 if WHOLE_ACCOUNT else 0,
    SOCIALACCOUNT_PROVIDERS={"openid_connect": {"APPS": [PROVIDER]}},
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": ["rest_framework.authentication.SessionAuthentication"]
    },
)
django.setup()

# These need the settings above.
from allauth.account.models import EmailAddress
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from allauth.socialaccount.models import SocialAccount
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core import mail
from django.core.management import call_command
from django.core.servers.basehttp import ThreadedWSGIServer
from django.core.wsgi import get_wsgi_application
from django.urls import include, path
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAdminUser, IsAuthenticated
from rest_framework.response import Response


def view_for(permission):
    return api_view(["GET", "POST"])(permission_classes([permission])(lambda request: Response([])))


SAVED_BY = []


@api_view(["POST"])
@permission_classes([IsAuthenticated])
def save(request):
    SAVED_BY.append(request.user.username)
    return Response()


@api_view(["GET"])
@permission_classes([IsAuthenticated])
def link(request):
    return Response({"next": request.build_absolute_uri("/api/notes"), "language": request.headers.get("Accept-Language")})


def end_sessions(request):
    Session.objects.all().delete()
    return HttpResponse()


def add_second_factor(request):
    """For the editor, who is also the provider's user. Answers with a recovery code."""
    user = User.objects.get(username="editor")
    SocialAccount.objects.create(user=user, provider="mock", uid="viewer")
    TOTP.activate(user, request.GET["secret"])
    return HttpResponse(RecoveryCodes.activate(user).get_unused_codes()[0])


urlpatterns = [
    path("add-second-factor", add_second_factor),
    path("last-mail", lambda request: HttpResponse(mail.outbox[-1].body)),
    path("accounts/", include("allauth.urls")),
    path("_allauth/", include("allauth.headless.urls")),
    path("api/notes", view_for(IsAuthenticated)),
    path("api/saves", save),
    path("api/link", link),
    path("saved-by", lambda request: JsonResponse(SAVED_BY, safe=False)),
    path("api/users", view_for(IsAdminUser)),
    path("end-sessions", end_sessions),
]


class QuietHandler(WSGIRequestHandler):
    def log_message(self, *args):
        pass


class Server(ThreadedWSGIServer):
    request_queue_size = 128


call_command("migrate", verbosity=0)
for name in ["admin", "editor"]:
    user = User.objects.create_user(name, f"{name}@example.com", name, is_staff=name == "admin")
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=not VERIFIES)
server = Server(("127.0.0.1", 0), QuietHandler)
server.set_app(get_wsgi_application())
print(server.server_port, flush=True)
server.serve_forever()
