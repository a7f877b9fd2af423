"""The Tableaux sheet of a trace that carries only B⁻¹ and B⁻¹b."""
