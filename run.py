"""Set up the ARGP teaching kit in .venv, and start it.

    python run.py [options]       open JupyterLab on the first lesson
    python run.py test [options]  run the tests, the notebooks included
    python run.py refresh [03]    execute the lessons and save them clean
    python run.py handouts [03]   write student copies and HTML pages to handouts/
    python run.py slides [3]      write the lecture slides to lectures/, for use offline
    python run.py assignments     `write` each student's marked assignments, or `mark` them
    python run.py site [--serve]  build the website, with the lessons live in the browser
    python run.py fetch           download the funds and rivers
    python run.py speed           time the library, the sliders and the lessons
    python run.py accuracy        run the Monte Carlo studies
    python run.py setup           only install

Options go on to JupyterLab or pytest. `test tests/browser` runs the tests in Chromium.
"""

# Even Python 2 must be able to parse this file, or it would never show the message.
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("This kit needs Python 3.11 or later; this is Python " + sys.version.split()[0] + ".")

if __name__ == "__main__":
    from tools.launch import main

    try:
        sys.exit(main(sys.argv[1:], __doc__))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the command again to start afresh.")
