"""Where a lab keeps its database, files and keys unless LABCAL_DATA_DIR says otherwise."""

from platformdirs import user_data_path

LAB_FOLDER = user_data_path("labcal") / "lab"
DEMO_FOLDER = user_data_path("labcal") / "demo"
