"""Records Octave's answers to seeded random MATLAB code: record.py SEED COUNT > octave.tsv

Each line is code that sets x, a tab, and x as describe.m writes it or the word "error". The lines
of written.txt come first. Code on which MATLAB and Octave differ is not generated.
"""

import pathlib
import random
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
NUMBERS = ["s", "r", "c", "A", "B", "E", "T"]
SUBSCRIPTS = """: : : 1 2 3 5 end end-1 end+1 1:2 2:end end:-1:1 [] 1:0 [2,1] [1;2] [1,1] [1,2;2,1]
    [true,false,true] [false;true] false zeros(0,1) min(end,2) [1,end] 0 1.5""".split()
OPERATORS = "+ - + - * .* ./ .\\ < <= > == ~= & |".split()
TEXTS = ["t", "'rho'", "'y'", "'a_b_a'", "' two  words '", "'Rho_A'", "'a'", "'_'"]


def pick(*choices):
    return random.choice(choices)


def some(make, counts=(1, 2, 3)):
    return [make() for _ in range(pick(*counts))]


def subscripts(most=3):
    return ", ".join(some(lambda: pick(*SUBSCRIPTS), (1, 1, 1, 2, 2, 2, most)))


def atom():
    return pick("1", "2", "3", "0.5", "0", "s", "s", "r(2)", "c(end)", "S.a", "r", "c", "B", "S.b")


def expression(depth, space=""):
    """Without parentheses for the most part, so that precedence decides."""
    if depth == 0:
        return atom()
    left, right = expression(depth - 1, space), expression(pick(0, depth - 1), space)
    before, after = pick(space, ""), pick(space, "")
    return pick(
        f"{left}{before}{pick(*OPERATORS)}{after}({right})",
        f"{left}{before}{pick(*OPERATORS)}{after}{atom()}",
        f"{left}{before}{pick('+', '-')}{after}{atom()}",
        pick(f"{left}.^", f"{atom()}^") + pick("2", "-1", "3", "-2", "~0", "s"),
        f"{pick('-', '~')}{atom()}{pick('*', '.^', '+', '==')}{pick('2', 's')}",
        f"({left})" + pick("'", ".'"),
        f"{left}.^2'",
        f"{atom()}'",
        f"-({left})",
        f"({pick('1', 's-2', '-1', '0.1*s')}:{pick('', '2:', '0.1:', '-1:', '1/3:')}{pick('s', '1+1', '-s', '0.7')})",
    )


def brackets():
    def row():
        return pick(" ", ", ", " ,", "  ").join(some(lambda: expression(pick(0, 0, 1), " ")))

    opening, closing = pick("[]", "[]", "{}")
    return opening + pick("; ", ";").join(some(row, (1, 1, 2))) + closing


def joining():
    parts = pick(
        NUMBERS + ["A'", "r'", "true", "[true false]"],
        ["C", "N", "N(1:2)", "{}", "{1}", "C(1,:)"],
        ["S", "P", "P'", "P(1:2)", "E"],
        ["t", "'abcde'", "''", "E"],
    )
    chosen = some(lambda: pick(*parts), (2, 2, 3))
    return f"[{pick(', ', '; ').join(chosen)}]"


def reading():
    name = pick(*NUMBERS, "A", "T", "r")
    return pick(
        f"{name}({subscripts()})",
        f"{pick('t', 'N', 'C', 'P')}({subscripts(2)})",
        f"{pick('A', 'r', 'T', 'c')}({pick('A', 'r', 'T', 'c', 'B')} > {pick(0, 2, 20)})",
        f"{{0, {pick('C', 'N')}{{{subscripts(2)}}}}}",
        f"{{0, P({subscripts(2)}).{pick('a', 'b')}}}",
    )


def deletion():
    index = pick(*[one for one in SUBSCRIPTS if one != ":"])
    return pick(
        (pick("r", "c", "t", "N", "P"), f"({index}) = []"),
        (pick("A", "B", "C", "r", "P"), pick(f"({index}, :) = []", f"(:, {index}) = []")),
        ("cat(3, T, T, T)", pick(f"({index}, :, :) = []", f"(:, :, {index}) = []")),
    )


def change():
    value = pick("7", "7", "7", "[7 8]", "[7; 8]", "r", "c", "B", "A")
    cells = pick("{7}", "{7, 'z'}", "N(1:3)'")
    item = pick("1", "2", "end", "end+1", "5", "2, 1", "1, end+1")
    start, step = pick(
        deletion(),
        deletion(),
        (pick(*NUMBERS), f"({subscripts()}) = {value}"),
        (pick(*NUMBERS), f"({subscripts()}) = {value}"),
        (pick("E", "r", "A"), f"({subscripts()}) = {value}"),
        (pick("C", "N", "{}"), f"({subscripts(2)}) = {cells}"),
        (pick("C", "N", "{}", "E"), f"{{{item}}} = {pick(value, '[]')}"),
        (pick("{r, c}", "{}"), f"{{{item}}}({pick(1, 3, '2, 2')}) = 7"),
        (pick("P", "S", "E"), f"({item}).{pick('a', 'z')} = {pick(value, '[]')}"),
        ("S", f".b({subscripts()}) = {value}"),
        ("P", f"({subscripts(2)}) = S"),
    )
    if step.count(",") > 1 and any(empty in step for empty in ("[]", "1:0", "zeros", "false")):
        return change()
    again = pick("", "", f" y = x; x{step}; x = {{x, y}};")
    return f"x = {start}; x{step};{again}"


def statements(depth, in_loop=False):
    """Code that leaves a trace of its path in x."""
    test = pick("k > 1", "mod(numel(x), 2)", "r", "r > 0", "E", "k == 2 || s < k", "~isempty(x)")
    simple = [f"x(end+1) = {pick('k', 's', 'numel(x)')};", "s = s + k;", "x = [k, x];"]
    simple += ["x(end+1) = r(2*k);"] + [f"if {test}, {pick('break', 'continue')}, end"] * in_loop
    if depth == 0:
        return pick(*simple)
    first, second = statements(depth - 1, in_loop), statements(depth - 1, in_loop)
    body = statements(depth - 1, True)
    return pick(
        f"{first}, {second}",
        f"if {test}, {first}, {pick('else', 'elseif s > 3,')} {second}, end",
        f"for k = {pick('1:3', '[2 1]', '3:-2:1', '1:0.5:2')}, {body}, end",
        f"while numel(x) < {pick(2, 5)}, x(end+1) = 0; {body}, end",
        f"switch k, case 1, {first}, case {{2, 3}}, {second}, otherwise, s = 0; end",
        f"try, {first}, catch, {second}, end",
    ).replace(";,", ";")


def formatting():
    def conversion():
        flags = pick("", "", "-", "+", "0", " ") + pick("", "", "4", "12")
        return f"%{flags}{pick('', '.0', '.2', '.10')}{pick('f', 'e', 'g', 'g', 'E', 'G')}"

    def number():
        return pick("0.125", "2.5", "-1e-5", "123456.789", "1e10", "pi", "0", "99999.5", "r", "-s")

    return pick(
        f"sprintf('{'|'.join(some(conversion))};', {number()}, {number()}, {number()}, {number()})",
        f"sprintf('%{pick('', '5', '-5', '05', '+', '.3')}d %{pick('', '7', '-7', '.2')}s\\n', s, t)",
        f"num2str({pick('0.125', '-1e-5', '123456.789', '1e10', '-pi', '100*pi', 'NaN', 'A', 'B')})",
        f"num2str({pick('pi', '-1e-5', '1234.5')}, {pick(2, 8, repr('%8.3f'))})",
        f"mat2str({pick('r/3', 'A', 'r > 0', 's', 'c*1e7')}{pick('', ', 4')})",
    )


def strings():
    a, b, c = pick(*TEXTS), pick(*TEXTS), pick(*TEXTS)
    names = pick("N", "N'", "N(2:3)", "{'c', 'k'}")
    return pick(
        f"{pick('strcmp', 'strcmpi')}({pick(a, names, 's')}, {b})",
        f"{pick('strncmp', 'strncmpi')}({pick(a, names)}, {b}, 1)",
        f"strmatch({pick(*TEXTS[:3])}, {pick('N', 'char(N)')}{pick('', ', ' + repr('exact'))})",
        f"{pick('strtrim', 'deblank', 'upper', 'lower', 'cellstr', 'char')}({pick(a, names, 'char(N)')})",
        f"strcat({pick('t', names)}, {pick('t', '{' + b + '}')})",
        f"{pick('strrep', 'regexprep')}({pick(a, names)}, {b}, [{c} 'z'])",
        f"strjoin(strsplit({a}, {b}), '+')",
        f"ismember({pick(a, names)}, N)",
        f"{pick('union', 'intersect', 'setdiff')}(N, {{'c', 'k'}})",
        f"{pick('unique', 'sort')}({names})",
        f"{pick('char', 'strvcat')}({a}, '', {b})",
        f"numel(strfind({a}, {b}))",
    )


def case():
    if random.random() < 0.3:
        return change()
    if random.random() < 0.1:
        return f"x = []; k = 1; {statements(3)}"
    makers = [lambda: expression(pick(2, 3))] * 3 + [brackets, reading] * 2
    return f"x = {pick(*makers, joining, formatting, strings)()};"


def answers(cases):
    loop = """warning off; addpath('%s'); lines = strsplit(fileread('cases.txt'), "\\n");
        function text = outcome(code), given; eval(code); text = describe(x); end
        for k = 1:numel(lines), try, disp(outcome(lines{k})); catch, disp('error'); end, end"""
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "cases.txt").write_text("\n".join(cases))
        command = ["octave", "--quiet", "--norc", "--eval", loop % HERE]
        return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout.split("\n")


random.seed(int(sys.argv[1]))
written = (HERE / "written.txt").read_text().splitlines()
cases = list(dict.fromkeys(written + [case() for _ in range(int(sys.argv[2]))]))
for code, answer in zip(cases, answers(cases)):
    print(f"{code}\t{answer}")
