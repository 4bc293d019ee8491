"""Results over the years, and the lab's advice on an interval, for the pages of other apps."""

from typing import Any

from django import template
from django.urls import reverse

from certificates.drift import plotting, reasons
from certificates.drift.devices import device_histories, device_history, history_up_to
from certificates.drift.standards import standard_history
from certificates.drift.trails import History, Trail
from instruments.models import Device, Order, Session, Standard
from instruments.plots.captions import sentences
from instruments.plots.drawing import Plot

ADVISED = 20  # of an order's devices, so that a large order opens quickly

register = template.Library()
register.filter(reasons.headline)


@register.inclusion_tag("certificates/drift/leading.html", takes_context=True)
def history_of_device(context: Any, device: Device) -> dict[str, Any]:
    link = reverse("device-drift", args=[device.pk])
    return {"history": device_history(context["user"], device), "link": link}


@register.inclusion_tag("certificates/drift/leading.html")
def history_of_standard(standard: Standard) -> dict[str, Any]:
    link = reverse("standard-drift", args=[standard.pk])
    return {"history": standard_history(standard), "link": link}


@register.inclusion_tag("certificates/drift/review.html")
def advice_with(session: Session) -> dict[str, Any]:
    return {"history": history_up_to(session), "session": session}


@register.inclusion_tag("certificates/drift/beside.html", takes_context=True)
def advice_for(context: Any, subject: Order | Session) -> dict[str, Any]:
    """Beside the field in which an interval is agreed. It fills nothing in."""
    if isinstance(subject, Session):
        devices = [subject.device]
    else:
        here = {"order_lines__order": subject.pk or 0, "order_lines__returned_on": None}
        known = Device.objects.filter(**here, certified_on__isnull=False)
        devices = list(known.order_by("order_lines__id")[: ADVISED + 1])
    shown = devices[:ADVISED]
    histories = zip(shown, device_histories(context["user"], shown), strict=True)
    advised = [(device, each) for device, each in histories if each.months or each.is_outside]
    return {"advised": advised, "has_more": len(devices) > ADVISED}


@register.filter
def why(trail: Trail) -> str:
    return sentences(reasons.reasons(trail))


@register.filter
def plot_in(trail: Trail, history: History) -> Plot:
    return plotting.plot_of(trail, advises=history.advises)


@register.filter
def key_in(trails: list[Trail], history: History) -> str:
    return plotting.key_to(trails, advises=history.advises)
