// The members of Hdf5Group for datasets that are never in memory as a whole.
#include <algorithm>

#include "gyroflux/storage/hdf5.hpp"
#include "hdf5_types.hpp"

namespace gyroflux {

using namespace hdf5;

namespace {

Hdf5Handle line_of(hsize_t rows) { return local(H5Screate_simple(1, &rows, nullptr)); }

Hdf5Handle selected(Hdf5Handle space, hsize_t first, hsize_t rows) {
  if (H5Sget_simple_extent_ndims(space.get()) != 1) throw Hdf5Error("a dataset is not 1D");
  check_hdf5(H5Sselect_hyperslab(space.get(), H5S_SELECT_SET, &first, nullptr, &rows, nullptr),
             set_up);
  return space;
}

template <class Part>
std::size_t rows_of(const std::vector<Part>& parts) {
  std::size_t rows = 0;
  for (const Part& part : parts) rows += part.rows;
  return rows;
}

}  // namespace

template <class T>
std::vector<T> Hdf5Group::read_rows(const std::string& name, std::size_t first,
                                    std::size_t rows) const {
  const Hdf5Handle dataset = open_dataset(name);
  const Hdf5Handle space = selected(local(H5Dget_space(dataset.get())), first, rows);
  check(H5Sselect_valid(space.get()) > 0 ? 0 : -1, "find the rows of", name);
  std::vector<T> values(rows);
  check(H5Dread(dataset.get(), type_of<T>().get(), line_of(rows).get(), space.get(), H5P_DEFAULT,
                values.data()),
        "read", name);
  return values;
}

template <class T>
std::size_t Hdf5Group::leave_room(const std::string& name, std::size_t rows) const {
  const Hdf5Handle creation = local(H5Pcreate(H5P_DATASET_CREATE));
  check_hdf5(H5Pset_alloc_time(creation.get(), H5D_ALLOC_TIME_EARLY), set_up);
  check_hdf5(H5Pset_fill_time(creation.get(), H5D_FILL_TIME_NEVER), set_up);
  const Hdf5Handle dataset = own(
      create_dataset(handle_, name, type_of<T>().get(), line_of(rows), creation), "create", name);
  return check(static_cast<std::int64_t>(H5Dget_offset(dataset.get())), "create", name);
}

template <class T>
void Hdf5Group::write_virtual(const std::string& name, const std::string& source,
                              const std::vector<Stretch>& stretches, T absent) const {
  const Hdf5Handle type = type_of<T>();
  const Hdf5Handle creation = local(H5Pcreate(H5P_DATASET_CREATE));
  check_hdf5(H5Pset_fill_value(creation.get(), type.get(), &absent), set_up);
  const std::size_t all = rows_of(stretches);
  std::size_t next = 0;
  for (const auto& [file, first, rows] : stretches) {
    check(H5Pset_virtual(creation.get(), selected(line_of(all), next, rows).get(), file.c_str(),
                         source.c_str(), selected(line_of(first + rows), first, rows).get()),
          "create", name);
    next += rows;
  }
  check(H5Dclose(check(create_dataset(handle_, name, type.get(), line_of(all), creation), "create",
                       name)),
        "write", name);
}

void Hdf5Group::write_repeats(const std::string& name, const std::vector<Repeat>& repeats) const {
  const std::size_t all = rows_of(repeats);
  if (all == 0) return write(name, std::vector<int>());
  const hsize_t chunk = std::min<std::size_t>(all, 1 << 17);
  const Hdf5Handle creation = chunked({chunk}, true);
  Hdf5Handle dataset =
      own(create_dataset(handle_, name, H5T_NATIVE_INT, line_of(all), creation), "create", name);
  std::vector<int> values;
  std::size_t written = 0;
  for (auto [value, rows] : repeats) {
    while (rows > 0) {
      const std::size_t taken = std::min<std::size_t>(rows, chunk - values.size());
      values.insert(values.end(), taken, value);
      rows -= taken;
      if (values.size() < chunk && written + values.size() < all) continue;
      check(H5Dwrite(dataset.get(), H5T_NATIVE_INT, line_of(values.size()).get(),
                     selected(line_of(all), written, values.size()).get(), H5P_DEFAULT,
                     values.data()),
            "write", name);
      written += values.size();
      values.clear();
    }
  }
  check(H5Dclose(dataset.release()), "write", name);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define GYROFLUX_INSTANTIATE(T)                                                              \
  template std::vector<T> Hdf5Group::read_rows(const std::string&, std::size_t, std::size_t) \
      const;                                                                                 \
  template std::size_t Hdf5Group::leave_room<T>(const std::string&, std::size_t) const;      \
  template void Hdf5Group::write_virtual(const std::string&, const std::string&,             \
                                         const std::vector<Stretch>&, T) const;
// NOLINTEND(bugprone-macro-parentheses)
GYROFLUX_INSTANTIATE(double)
GYROFLUX_INSTANTIATE(std::int64_t)
GYROFLUX_INSTANTIATE(Complex)

}  // namespace gyroflux
