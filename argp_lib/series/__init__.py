"""What every layer asks of its input: values, dates, the step, and holes."""
