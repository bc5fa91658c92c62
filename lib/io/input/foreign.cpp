// Binary files of other programs, which are refused by name.

#include "io/input/containers.hpp"
#include "io/text.hpp"

namespace pottsbp::io {

void refuse_foreign_binary(Source& source, const Reading& reading) {
  const std::string_view start = source.peek(16);
  const auto refuse = [&](std::string_view kind, std::string_view remedy) {
    reading.fail("this is {}, which is not read: convert it, as with Python's {}", kind, remedy);
  };
  if (start.starts_with("PAR1\x15"))
    refuse("a Parquet file", "pandas.read_parquet(FILE).to_csv('edges.csv', index=False)");
  if (start.starts_with(std::string_view("ARROW1\0\0", 8)) ||
      start.starts_with(std::string_view("FEA1\0", 5)))
    refuse("a Feather (Arrow) file", "pandas.read_feather(FILE).to_csv('edges.csv', index=False)");
  if (start.starts_with("\xff\xff\xff\xff"))
    refuse("an Arrow stream", "polars.read_ipc_stream(FILE).write_csv('edges.csv')");
  if (start.starts_with("\x93NUMPY") && !reading.takes_arrays()) {
    const bool sparse = contains_any(
        reading.name(), {"\"indices.npy\"", "\"row.npy\"", "\"offsets.npy\"", "\"coords.npy\""});
    if (sparse)
      refuse("a SciPy sparse matrix in NumPy's format",
             "scipy.io.mmwrite('graph.mtx', scipy.sparse.load_npz(FILE))");
    refuse("a NumPy array", contains(reading.name(), ".npz")
                                ? "numpy.savetxt('graph.txt', numpy.load(FILE)[NAME], '%.17g')"
                                : "numpy.savetxt('graph.txt', numpy.load(FILE), '%.17g')");
  }
  if (start.starts_with("MATLAB 5.0 MAT"))
    refuse("a MATLAB file", "scipy.io.mmwrite('graph.mtx', scipy.io.loadmat(FILE)[NAME])");
  if (start.starts_with("MATLAB 7.3 MAT")) {
    reading.fail(
        "this is a MATLAB 7.3 file, which is not read: in MATLAB, run [i, j, w] = find(triu(A)); "
        "writematrix([i j w], 'edges.csv')");
  }
}

}  // namespace pottsbp::io
