from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from laboratory.models import ApiToken, User
from laboratory.models.credentials import digest_of


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        if found := super().authenticate(request):
            found[0].code_with_token = request.headers.get("One-Time-Code", "")
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, None]:
        token = ApiToken.objects.usable().filter(digest=digest_of(key))
        person = User.objects.with_lab_rules().filter(tokens__in=token, is_active=True).first()
        if person is None:
            raise AuthenticationFailed(_("This token is not valid. Make a new one."))
        person.require_second_factor()
        return person, None
