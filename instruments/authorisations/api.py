from typing import Any

from rest_framework import generics, serializers

from instruments.authorisations.actions import authorise
from laboratory.api.base import Serializer, caller
from laboratory.models import Authorisation, Role, User


class AuthorisationSerializer(Serializer[Authorisation]):
    class Meta:
        model = Authorisation
        fields = Authorisation.TERMS
        extra_kwargs = {"method": {"help_text": "A method's code. Empty for all methods."}}


class AuthorisationsSerializer(Serializer[User]):
    authorisations = AuthorisationSerializer(many=True, max_length=1000)  # type: ignore[call-arg]

    class Meta:
        model = User
        fields = ["authorisations"]


class AuthorisationsView(generics.RetrieveUpdateAPIView[User]):
    """What a person may sign. An administrator replaces the whole list."""

    http_method_names = ["get", "put", "head", "options"]
    serializer_class = AuthorisationsSerializer

    def get_object(self) -> User:
        user = caller(self.request)
        user.require(*([Role.ADMINISTRATOR] if self.request.method == "PUT" else Role))
        return generics.get_object_or_404(User.objects.visible_to(user), pk=self.kwargs["pk"])

    def perform_update(self, serializer: serializers.BaseSerializer[Any]) -> None:
        user = caller(self.request)
        serializer.instance = authorise(user, self.get_object(), serializer.validated_data)
