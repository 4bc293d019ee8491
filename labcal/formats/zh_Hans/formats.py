from labcal.formats.en.formats import *  # noqa: F403
