"""Decision procedures that may miss a witness, and never report a false one."""
