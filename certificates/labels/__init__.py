"""Labels to stick on devices, from the certificates that stand."""
