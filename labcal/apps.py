from django.apps import AppConfig


class LabCalConfig(AppConfig):
    name = "labcal"

    def ready(self) -> None:
        import labcal.celery  # noqa: F401
