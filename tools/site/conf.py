"""Sphinx's settings."""

from typing import Any

project = "The ARGP teaching kit"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]

nb_execution_mode = "off"  # the lessons are saved with their outputs
nb_code_prompt_show = "Show the drawing code"
nb_code_prompt_hide = "Hide the drawing code"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
mathjax_path = "mathjax/tex-chtml-full.js"
mathjax3_config = {"options": {"enableMenu": False}}  # its entries would load more of MathJax

smartquotes_action = "D"  # dashes only: "feedback" must stay as Python reads it
default_role = "code"
autodoc_typehints = "none"
autosummary_generate = False
napoleon_use_ivar = True
napoleon_use_param = False  # or "rng, executor" becomes two entries with the same text
napoleon_attr_annotations = False
toc_object_entries_show_parents = "hide"

html_theme = "sphinx_book_theme"
html_title = project
html_static_path = ["_static"]
html_css_files = ["site.css", "explorer.css"]
html_js_files = ["explorer.js", "exercise.js"]  # not deferred: they fill their room as it is read
html_favicon = "_static/icon.svg"
html_copy_source = False
html_use_index = False
html_domain_indices = False
html_context = {"default_mode": "light"}  # the pictures are white
html_theme_options = {
    "navbar_persistent": [],  # or there are two search fields
    "use_download_button": False,
    "use_fullscreen_button": False,
    "footer_content_items": ["terms.html"],
}
templates_path = ["_templates"]


def setup(app: Any) -> None:
    def style_the_home_page(app: Any, page: str, *_: Any) -> None:
        if page == "index":
            app.add_css_file("home.css", priority=900)

    app.connect("html-page-context", style_the_home_page)
