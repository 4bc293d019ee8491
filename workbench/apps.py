from django.apps import AppConfig


class WorkbenchConfig(AppConfig):
    name = "workbench"

    def ready(self) -> None:
        from certificates.reviewing.history import KINDS

        KINDS["budgets"] = self.get_model("Budget")
