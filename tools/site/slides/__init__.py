"""The lecture slides: Markdown files in `slides/`, shown by reveal.js."""
