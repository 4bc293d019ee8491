from django.urls import URLPattern, path

from workbench.api import EvaluateBudget

pages: list[URLPattern] = []
api = [path("budgets/evaluate/", EvaluateBudget.as_view(), name="budget-evaluate")]
