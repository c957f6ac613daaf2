"""Records Octave's answers to generated calls of the numeric functions.

    python3 record.py SEED CALLS_PER_PATTERN > calls.txt

It needs octave-cli with the statistics package, and Dynare's code in /usr/lib/dynare/matlab.
A line holds the number of outputs, the call, and each output or the word "error", between tabs.
An output is its kind (d, l, c, or z for pairs of parts), its lengths, a colon, and its items.
"""

import json
import pathlib
import random
import re
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).parent
PLAIN = ["0", "1", "2", "3", "-1", "-2", "0.5", "-1.5", "2.5", "0.1", "0.3", "7", "-0.7", "10"]
EDGES = ["NaN", "Inf", "-Inf", "0", "1e-5", "1000", "1e15"]
SIZES = [(1, 1), (1, 4), (3, 1), (2, 3), (3, 2), (3, 3), (4, 1), (1, 3), (2, 3, 2), (1, 1, 3)]
EMPTY_SIZES = [(0, 0), (0, 3), (1, 0), (0, 1), (2, 0)]
pick = random.choice


def edge():
    return pick(EDGES if random.random() < 0.2 else PLAIN)


def gappy():
    return "NaN" if random.random() < 0.2 else pick(PLAIN)


def general():
    return f"{random.uniform(-3, 3):.2f}"


def array(size, item):
    if 0 in size:
        return f"zeros({size[0]},{size[1]})"
    if len(size) == 3:
        items = array((1, size[0] * size[1] * size[2]), item)
        return f"reshape({items},{size[0]},{size[1]},{size[2]})"
    return "[" + ";".join(",".join(item() for _ in range(size[1])) for _ in range(size[0])) + "]"


def operand(kind, shared):
    """The text for a placeholder. Those that must fit each other use the shared sizes."""
    n, m, size = shared
    any_size = pick(EMPTY_SIZES if random.random() < 0.2 else SIZES)
    flat_size = any_size[:2]
    vector = pick([(1, n + 2), (n + 2, 1)])
    makers = {
        "any": lambda: array(any_size, edge),
        "flat": lambda: array(flat_size, edge),
        "full": lambda: array(pick(SIZES), edge),
        "gappy": lambda: array(pick(SIZES[:8]), gappy),
        "sized": lambda: array(pick(SIZES + EMPTY_SIZES[1:]), edge),
        "plain": lambda: array(any_size, lambda: pick(PLAIN)),
        "mask": lambda: f"({array(pick(SIZES + EMPTY_SIZES[1:]), gappy)}>0)",
        "fit": lambda: array(pick([size, size, (1, 1), (1, size[1]), (size[0], 1)]), edge),
        "num": lambda: f"({edge()})",
        "real": lambda: f"({pick(PLAIN)})",
        "pos": lambda: pick(["0.5", "1", "2", "3.5", "0.1", "12", "40"]),
        "share": lambda: pick(["0", "1", "0.5", "0.025", "0.9", "0.3", "0.001", "0.99"]),
        "int": lambda: str(random.randint(-3, 4)),
        "count": lambda: str(random.randint(1, 4)),
        "dim": lambda: pick(["1", "2", "1", "2", "3"]),
        "vec": lambda: array(vector, general),
        "ties": lambda: array(vector, gappy),
        "row": lambda: array((1, n + 2), general),
        "square": lambda: array((n, n), general),
        "right": lambda: array((n, m), general),
        "tall": lambda: array((n + 3, m), general),
        "complex": lambda: f"complex({array((n, n), general)},{array((n, n), general)})",
    }
    return pick(kind.split("|")) if "|" in kind else makers[kind]()


def fill(pattern):
    """A placeholder is <kind>, <kind2> for another of that kind, or <one|of|these>."""
    shared = (random.randint(2, 4), random.randint(1, 3), pick(SIZES + EMPTY_SIZES))
    chosen = {}

    def text(match):
        name = match[1]
        if name not in chosen:
            chosen[name] = operand(name if "|" in name else name.rstrip("23"), shared)
        return chosen[name]

    return re.sub(r"<([a-z]+[23]?|[^<> ]*\|[^<> ]*)>", text, pattern)


def cases(count):
    for line in (HERE / "patterns.txt").read_text().splitlines():
        if not line or line.startswith("%"):
            continue
        outputs, pattern = re.fullmatch(r"(?:(\d): )?(.*)", line).groups("1")
        for filled in dict.fromkeys(fill(pattern) for _ in range(count)):
            call, _, in_octave = filled.partition(" => ")
            yield outputs, call, in_octave or call


SHOW = r"""
warning('off', 'all'); pkg load statistics
for folder = {'', '/distributions', '/utilities/general'}
  addpath(['/usr/lib/dynare/matlab' folder{1}], '-end');
end
function y = choose(test, a, b), if test, y = a(); else y = b(); end, end
function y = nans(x, value), y = x; y(isnan(x)) = value; end
function show(outputs, call)
  results = cell(1, outputs);
  try, [results{:}] = eval(call); catch, printf('@\terror\n'); return; end
  printf('@');
  for k = 1:outputs
    r = full(results{k}); kind = 'd'; items = double(r(:)).';
    if islogical(r), kind = 'l'; elseif ischar(r), kind = 'c'; end
    if any(imag(items) != 0), kind = 'z'; items = [real(items); imag(items)]; end
    printf('\t%s%s:%s', kind, sprintf(' %d', size(r)), sprintf(' %.13g', real(items)));
  end
  printf('\n');
end
"""


def main():
    random.seed(int(sys.argv[1]))
    calls = list(cases(int(sys.argv[2])))
    with tempfile.TemporaryDirectory() as folder:
        script = pathlib.Path(folder, "calls.m")
        lines = [f"show({outputs}, {json.dumps(call)});" for outputs, _, call in calls]
        script.write_text(SHOW + "\n".join(lines) + "\n")
        printed = subprocess.run(["octave-cli", script], capture_output=True, text=True).stdout
    answers = [line[1:] for line in printed.splitlines() if line.startswith("@")]
    for (outputs, call, _), answer in zip(calls, answers, strict=True):
        print(f"{outputs}\t{call}{answer}")


main()
