"""Makes v73.mat with h5py, laid out as MATLAB's save -v7.3 does it. Its values are save_all.m's."""
import h5py
import numpy as np


def put(group, name, array, kind="double", **storage):
    data = group.create_dataset(name, data=np.asarray(array).T, track_times=False, **storage)
    if kind:
        data.attrs["MATLAB_class"] = np.bytes_(kind)
    return data


def text(group, name, rows):
    return put(group, name, np.array([[ord(c) for c in row] for row in rows], "u2"), "char")


def empty(group, name, size):
    data = put(group, name, np.array(size, "u8"))
    data.attrs["MATLAB_empty"] = np.uint8(1)
    return data


def struct(group, name, fields):
    made = group.create_group(name)
    made.attrs["MATLAB_class"] = np.bytes_("struct")
    names = np.empty(len(fields), h5py.vlen_dtype("S1"))
    for k, field in enumerate(fields):
        names[k] = np.array(list(field), "S1")
    made.attrs["MATLAB_fields"] = names
    return made


def references(rows):
    return np.array([[item.ref for item in row] for row in rows], h5py.ref_dtype)


with h5py.File("v73.mat", "w", userblock_size=512) as f:
    put(f, "y", [[1.5], [-2.25], [np.nan], [np.inf], [np.pi]], chunks=(1, 2), compression="gzip")
    m = np.array([[1, 2, 3], [4, 5, 6]]) / 7
    put(f, "m", m.astype(">f8"), chunks=(2, 1), compression="gzip", shuffle=True, fletcher32=True)
    put(f, "cube", np.arange(1.0, 13).reshape((2, 3, 2), order="F"), chunks=(1, 2, 2))
    empty(f, "e", [0, 3])
    text(f, "t", ["ab ", "c#d"])
    put(f, "b", np.array([[1, 0], [0, 0]], "u1"), "logical")
    put(f, "z", np.array([[(1, 2), (3, 0)], [(4, 0), (0, 5)]], [("real", "f8"), ("imag", "f8")]))
    put(f, "i16", np.array([[1, -2], [3, 4]], "i2"), "int16")
    refs = f.create_group("#refs#")
    one = put(refs, "a", [[1.0]])
    inner = struct(refs, "b", ["a"])
    put(inner, "a", [[3.0]])
    cells = [[one, text(refs, "c", ["two"])], [empty(refs, "d", [0, 0]), inner]]
    put(f, "c", references(cells), "cell")
    s = struct(f, "s", ["p", "q"])
    put(s, "p", references([[one, put(refs, "e", [[2.0]])]]), None)
    put(s, "q", references([[text(refs, "f", ["a"]), text(refs, "g", ["b"])]]), None)

with open("v73.mat", "r+b") as f:
    f.write(b"MATLAB 7.3 MAT-file, HDF5 schema 1.00 .".ljust(116) + bytes(8) + b"\0\2IM")
