"""Copy the course to your own folder and open lesson 00 in JupyterLab.

Your changes are kept. Other flags, such as --no-browser or --port 8899, go to JupyterLab.
"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from bankput.commands.copy import copy_course
from bankput.folders import destination
from bankput.kernels import kernel_variables
from bankput.lessons import find_lesson


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("bankput-course"),
        metavar="FOLDER",
        help="your copy of the course (default: bankput-course)",
    )
    parser.set_defaults(passed_on=[])


def run(args: Namespace) -> int:
    from jupyterlab.labapp import LabApp

    folder = destination(args.folder)
    first_page = copy_course(folder).news or f"notebooks/{find_lesson(0).name}"
    print("Starting JupyterLab. Press Ctrl+C here to stop it.", flush=True)
    os.chdir(folder)
    os.environ.update(kernel_variables())
    LabApp.launch_instance(argv=[*_our_flags(first_page, args.passed_on), *args.passed_on])
    return 0


def _our_flags(first_page: str, passed_on: list[str]) -> list[str]:
    """Override those of the user's Jupyter settings that would keep the course from opening."""
    # A setting on the class in use beats one on its parents, such as FileContentsManager.
    files = "jupyter_server.services.contents.largefilemanager.AsyncLargeFileManager"
    ours = {
        "ServerApp.ip": "localhost",
        "ServerApp.root_dir": ".",
        "ServerApp.preferred_dir": ".",
        "AsyncLargeFileManager.root_dir": ".",
        "AsyncLargeFileManager.preferred_dir": "/",
        # The user's own choice of these, such as Jupytext's, is installed in another Python.
        "ServerApp.contents_manager_class": files,
        "ServerApp.kernel_spec_manager_class": "jupyter_client.kernelspec.KernelSpecManager",
        "KernelSpecManager.allowed_kernelspecs": "[]",
        "ServerApp.jpserver_extensions": "bankput.lab=True",
        # A confined browser, such as Ubuntu's, cannot read the file that would hold the address.
        "ServerApp.use_redirect_file": False,
        # These open the glossary and the docs as pages, not as Markdown source, and spare each
        # page a check on whether JupyterLab should be rebuilt.
        "LabApp.app_settings_dir": Path(__file__).with_name("lab_settings"),
        "LabApp.default_url": f"/lab/tree/{first_page}",
    }
    # A flag may be given only once, so ours give way to any spelling of the same setting.
    flags = [word.partition("=")[0].lstrip("-") for word in passed_on if word.startswith("-")]
    given = {flag.rpartition(".")[2].replace("-", "_") for flag in flags}
    if given & {"root_dir", "notebook_dir"}:
        given |= {"root_dir", "preferred_dir"}
    return [f"--{name}={value}" for name, value in ours.items() if name.split(".")[1] not in given]
