from django.urls import path
from rest_framework.routers import SimpleRouter

from workbench.api import BudgetViewSet, EvaluateBudget, RecordReportViewSet
from workbench.pages import views

pages = [
    path("workbench/", views.workbench, name="workbench"),
    path("workbench/inputs/", views.inputs, name="workbench-inputs"),
    path("workbench/budgets/", views.budgets, name="budgets"),
    path("workbench/budgets/<int:pk>/", views.detail, name="budget"),
    path("workbench/budgets/<int:pk>/edit/", views.workbench, name="budget-edit"),
    path("workbench/budgets/<int:pk>/retry/", views.retry, name="budget-retry"),
    path("workbench/budgets/<int:pk>/report/", views.report, name="budget-report"),
    path("sessions/<int:pk>/report/", views.session_report, name="session-report"),
]

router = SimpleRouter()
router.register("budgets", BudgetViewSet)
router.register("sessions", RecordReportViewSet, basename="session")
api = [path("budgets/evaluate/", EvaluateBudget.as_view(), name="budget-evaluate"), *router.urls]
