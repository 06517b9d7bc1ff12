"""Django REST framework with SimpleJWT, rotation and blacklist on. Prints its port."""

import os
import secrets
import sys
from datetime import timedelta
from wsgiref.simple_server import WSGIRequestHandler

import django
from django.conf import settings

AUTHENTICATION = ["rest_framework_simplejwt.authentication.JWTAuthentication"]
if "--session-first" in sys.argv:
    AUTHENTICATION.insert(0, "rest_framework.authentication.SessionAuthentication")

settings.configure(
    SECRET_KEY=secrets.token_hex(32),
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": os.environ["DATABASE"]}},
    PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"],
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "rest_framework_simplejwt.token_blacklist",
    ],
    MIDDLEWARE=["corsheaders.middleware.CorsMiddleware"],
    CORS_ALLOW_ALL_ORIGINS=True,
    REST_FRAMEWORK={"DEFAULT_AUTHENTICATION_CLASSES": AUTHENTICATION},
    SIMPLE_JWT={
        "ACCESS_TOKEN_LIFETIME": timedelta(seconds=int(os.environ["LIFETIME_SECONDS"])),
        "ROTATE_REFRESH_TOKENS": True,
        "BLACKLIST_AFTER_ROTATION": True,
    },
)
django.setup()

# These need the settings above.
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.servers.basehttp import ThreadedWSGIServer
from django.core.wsgi import get_wsgi_application
from django.urls import path
from rest_framework.decorators import api_view, permission_classes
from rest_framework.permissions import IsAdminUser, IsAuthenticated
from rest_framework.response import Response
from rest_framework_simplejwt import views


def view_for(permission):
    return api_view(["GET", "POST"])(permission_classes([permission])(lambda request: Response([])))


@api_view(["GET", "POST"])
def change_accounts(request, change):
    if change == "delete":
        User.objects.all().delete()
    else:
        User.objects.update(is_active=False)
    return Response()


urlpatterns = [
    path("api/accounts/<change>", change_accounts),
    path("api/token/", views.TokenObtainPairView.as_view()),
    path("api/token/refresh/", views.TokenRefreshView.as_view()),
    path("api/token/blacklist/", views.TokenBlacklistView.as_view()),
    path("api/notes", view_for(IsAuthenticated)),
    path("api/users", view_for(IsAdminUser)),
]


class QuietHandler(WSGIRequestHandler):
    def log_message(self, *args):
        pass


call_command("migrate", verbosity=0)
for name in ["admin", "editor"]:
    User.objects.create_user(name, password=name, is_staff=name == "admin")
server = ThreadedWSGIServer(("127.0.0.1", 0), QuietHandler)
server.set_app(get_wsgi_application())
print(server.server_port, flush=True)
server.serve_forever()
