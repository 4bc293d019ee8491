"""A published budget to start from."""

from django.utils.translation import gettext as _

from workbench.models import Budget


def end_gauge() -> Budget:
    """GUM H.1."""
    rectangular = {"distribution": "rectangular"}
    inputs = {
        "l_s": (_("Length of the standard at 20 ℃"), "nm", "50000623"),
        "d": (_("Measured difference in length"), "nm", "215"),
        "d_alpha": (_("Difference in expansion coefficient"), "℃⁻¹", "0"),
        "theta": (_("Deviation of the temperature from 20 ℃"), "℃", "-0.1"),
        "alpha_s": (_("Expansion coefficient of the standard"), "℃⁻¹", "11.5e-6"),
        "d_theta": (_("Difference in temperature"), "℃", "0"),
    }
    sizes = {
        "l_s": {"expanded": "75", "k": "3", "dof": "18"},
        "d": {"u": "9.7", "dof": "25.6"},
        "d_alpha": rectangular | {"half_width": "1e-6", "dof": "50"},
        "theta": {"u": "0.41"},
        "alpha_s": rectangular | {"half_width": "2e-6"},
        "d_theta": rectangular | {"half_width": "0.05", "dof": "2"},
    }
    return Budget(
        name=_("Length of an end gauge (GUM H.1)"),
        description=_("A 50 mm end gauge is compared with a standard of the same nominal length."),
        symbol="l",
        unit="nm",
        units={name: unit for name, (_words, unit, _value) in inputs.items()},
        definition={
            "model": "l_s + d - l_s*(d_alpha*theta + alpha_s*d_theta)",
            "inputs": {
                name: {"description": words, "value": value} | sizes[name]
                for name, (words, _unit, value) in inputs.items()
            },
            "coverage": {"p": "0.99"},
            "monte_carlo": {"trials": "1000000"},
        },
    )
