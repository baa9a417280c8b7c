"""From data to models, diagnostics and reserves."""
