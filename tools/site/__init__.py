"""The website: pages made by Sphinx, and the lessons live in JupyterLite."""
