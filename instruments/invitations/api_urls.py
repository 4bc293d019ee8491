from rest_framework.routers import SimpleRouter

from instruments.invitations.api import InvitationViewSet

router = SimpleRouter()
router.register("invitations", InvitationViewSet)
urlpatterns = router.urls
