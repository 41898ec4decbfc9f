import json
import subprocess
import sys
from fractions import Fraction


def bounds(model: str, *flags: str) -> tuple[Fraction, Fraction]:
    """Return the proved lowest and highest value of a model."""
    command = ["relbound", "solve", model, "--format", "json", *flags]
    run = subprocess.run(command, capture_output=True, text=True)
    if not run.stdout:  # A missed target has exit code 1, but still a result.
        raise RuntimeError(run.stderr)
    result = json.loads(run.stdout)
    if result["status"] == "infeasible":
        raise ValueError(f"no distribution fits {model}")
    return Fraction(result["min"]["exact"]), Fraction(result["max"]["exact"])


if __name__ == "__main__":
    print(*bounds(*sys.argv[1:]))
