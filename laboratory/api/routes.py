from typing import Any

from rest_framework import generics, serializers

from laboratory.actions.lab import save_lab
from laboratory.api.base import Readable, Serializer, caller
from laboratory.models import Lab, Role, User


class LabSerializer(Serializer[Lab]):
    class Meta:
        model = Lab
        exclude = ["id", *Lab.IMAGES]


class LabView(generics.RetrieveUpdateAPIView[Lab]):
    """The lab's profile and rules. An administrator may change them."""

    serializer_class = LabSerializer

    def get_object(self) -> Lab:
        caller(self.request).require_staff()
        return Lab.current()

    def perform_update(self, serializer: serializers.BaseSerializer[Any]) -> None:
        user = caller(self.request)
        serializer.instance = save_lab(user, self.get_object(), serializer.validated_data)


class PersonSerializer(Serializer[User]):
    roles = serializers.ListField(child=serializers.ChoiceField(Role.choices), read_only=True)

    class Meta:
        model = User
        fields = ["id", "username", "name", "post", "roles", "is_active"]


class PersonViewSet(Readable[User]):
    """Who the ids of people stand for."""

    queryset = User.objects.all()
    serializer_class = PersonSerializer
