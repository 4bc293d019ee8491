from rest_framework import serializers

from instruments.models import IntermediateCheck, Outage
from instruments.upkeep.actions import record_check, save_outage
from instruments.upkeep.charts import Chart, Mark
from laboratory.api.base import Register, Serializer
from uncertainty.drift.control import Rule


class IntermediateCheckSerializer(Serializer[IntermediateCheck]):
    difference = serializers.CharField(read_only=True)

    class Meta:
        model = IntermediateCheck
        fields = [
            *("id", "standard", "checked_on", "checked_by", "compared", "unit"),
            *(*IntermediateCheck.NUMBERS, "difference", "passed", "remarks"),
        ]
        extra_kwargs = {"checked_by": {"required": False, "help_text": "By default, the caller."}}


class IntermediateCheckViewSet(Register[IntermediateCheck]):
    """Checks of standards between their calibrations. One that is stored never changes."""

    http_method_names = ["get", "post", "head", "options"]
    queryset = IntermediateCheck.objects.all()
    serializer_class = IntermediateCheckSerializer
    filterset_fields = ["standard"]
    save = record_check


class MarkSerializer(serializers.Serializer[Mark]):
    check = serializers.IntegerField(source="check.pk")
    checked_on = serializers.DateField(source="check.checked_on")
    difference = serializers.FloatField()
    limit = serializers.FloatField()
    rules = serializers.ListField(
        child=serializers.ChoiceField([rule.value for rule in Rule]),
        help_text="The run rules whose pattern this check completes.",
    )


class ChartSerializer(serializers.Serializer[Chart]):
    compared = serializers.CharField()
    unit = serializers.CharField()
    centre = serializers.FloatField(source="control.centre", allow_null=True)
    lower = serializers.FloatField(source="control.lower", allow_null=True)
    upper = serializers.FloatField(source="control.upper", allow_null=True)
    checks = MarkSerializer(source="marks", many=True)


class OutageSerializer(Serializer[Outage]):
    class Meta:
        model = Outage
        fields = ["id", "standard", "out_on", "back_on", "reason"]


class OutageViewSet(Register[Outage]):
    """The periods in which standards are out of service."""

    queryset = Outage.objects.all()
    serializer_class = OutageSerializer
    filterset_fields = ["standard"]
    save = save_outage
