"""The floor under any reader: every chunk of some NetCDF files through libdeflate, on all cores."""

import ctypes
import ctypes.util
import os
import sys
from concurrent.futures import ProcessPoolExecutor

import h5py

library = ctypes.CDLL(ctypes.util.find_library("deflate"))
library.libdeflate_alloc_decompressor.restype = ctypes.c_void_p


def inflate(path: str) -> None:
    decompressor = ctypes.c_void_p(library.libdeflate_alloc_decompressor())
    out, written = ctypes.create_string_buffer(4 << 20), ctypes.c_size_t()
    with h5py.File(path) as file:
        for dataset in (own for own in file.values() if own.ndim == 3):
            for chunk in dataset.iter_chunks():
                _, stored = dataset.id.read_direct_chunk(tuple(axis.start for axis in chunk))
                sizes = [ctypes.c_size_t(len(buffer)) for buffer in (stored, out)]
                if library.libdeflate_zlib_decompress(
                    decompressor, stored, sizes[0], out, sizes[1], ctypes.byref(written)
                ):
                    raise SystemExit(f"{path}: a chunk does not inflate")


with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
    list(pool.map(inflate, sys.argv[1:]))
