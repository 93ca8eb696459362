"""Runs the commands of a page of the manual, as they stand in it."""
import os
import re
import subprocess


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def run_commands(microtube, text):
    path = os.path.dirname(microtube.path) + os.pathsep + os.environ["PATH"]
    subprocess.run(["sh", "-ec", "".join(blocks(text, "sh"))], cwd=microtube.folder, env={**os.environ, "PATH": path},
                   check=True)
