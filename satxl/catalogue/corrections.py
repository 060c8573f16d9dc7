"""Functions whose values a release has corrected, so that `check` can explain a value stored before."""

_SUN = "The quiet Sun now follows measurements, and is up to 2 dB hotter above 8 GHz."
_FLUX = "The flux limits are now all of table 21-4 of 2024, with the limit on 18.6 to 18.8 GHz."

CORRECTED = {
    **dict.fromkeys(("SUN_TEMP", "SUN_NOISE", "SUN_OUTAGE", "SUN_OUTAGE_SEASON", "SUN_OUTAGE_TABLE"), _SUN),
    **dict.fromkeys(("PFD_LIMIT", "PFD_MARGIN", "PFD_VERDICT"), _FLUX),
}
