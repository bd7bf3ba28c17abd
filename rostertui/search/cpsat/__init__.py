"""Terms as a CP-SAT model: for proofs, bounds, conflicts and large neighbourhoods."""
