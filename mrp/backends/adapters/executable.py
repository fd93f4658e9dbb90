"""Any program that reads SMT-LIB 2, named by its command line. It runs once for each question."""

import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path

from mrp.backends import Decider, Search, Unavailable
from mrp.backends.files.smt_model import smt_assignments
from mrp.backends.files.smt_terms import SmtTerms
from mrp.ir import LinearConstraint, Model
from mrp.ir.clausify import clausify
from mrp.ir.split_booleans import split_booleans

_PROBE_SECONDS = 5


class Executable(Decider):
    def __init__(self, command: str) -> None:
        program, *arguments = [command] if Path(command).is_file() else shlex.split(command)
        path = shutil.which(program) or shutil.which(program, path=sysconfig.get_path("scripts"))
        if path is None:
            raise Unavailable(f"there is no program {program!r} to run, on PATH or at that path")
        self._command = [path, *arguments]
        for self._takes_file in (True, False):
            if _verdict(self._ask("(set-logic QF_LIA)\n(check-sat)", _PROBE_SECONDS)) == "sat":
                return
        raise Unavailable("the program answers no SMT-LIB 2, from a file or on standard input")

    def version(self) -> str:
        reply = self._ask("(get-info :version)", _PROBE_SECONDS) or ""
        return reply.split('"')[1] if ':version "' in reply else "unknown"

    def load(self, model: Model, search: Search) -> None:
        self._terms = SmtTerms(clausify(split_booleans(model)))
        self._wanted = self._terms.symbols[: model.variable_count]
        self._script = (
            f"(set-option :produce-models true)\n(set-option :random-seed {search.seed})\n"
            f"(set-logic QF_LIA)\n{self._terms.script()}\n"
        )

    def decide(self, limit: LinearConstraint, search: Search) -> bool | None:
        question = f"(assert {self._terms.linear(limit)})\n(check-sat)\n"
        values = f"(get-value ({' '.join(self._wanted)}))"
        reply = self._ask(self._script + question + values, search.seconds)
        if reply is None:
            return None
        verdict = _verdict(reply)
        if verdict not in ("sat", "unsat", "unknown"):
            raise RuntimeError(f"the program answered {verdict[:200]!r}, not sat or unsat")
        if verdict == "sat":
            solution = {symbol: value for _, symbol, value in smt_assignments(reply)}
            search.found([int(solution[symbol]) for symbol in self._wanted])
        return None if verdict == "unknown" else verdict == "sat"

    def _ask(self, script: str, seconds: float) -> str | None:
        with tempfile.NamedTemporaryFile("w+", suffix=".smt2") as file:
            file.write(f"{script}\n(exit)\n")
            file.seek(0)
            command = [*self._command, file.name] if self._takes_file else self._command
            try:
                done = subprocess.run(command, stdin=file, capture_output=True, timeout=seconds)
            except subprocess.TimeoutExpired:
                return None
        ending = f"nothing (exit code {done.returncode}) ".encode() + done.stderr
        return (done.stdout or ending).decode(errors="replace")


def _verdict(reply: str | None) -> str:
    """The first word that counts. After an error, an assertion may have been skipped."""
    lines = (line.strip() for line in (reply or "").splitlines())
    return next((line for line in lines if line not in ("", "success", "unsupported")), "")
