#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gyroflux/storage/hdf5.hpp"
#include "hdf5_types.hpp"

namespace gyroflux {

using namespace hdf5;

Hdf5Group::Hdf5Group(Hdf5Handle handle, std::filesystem::path path, MPI_Comm ranks)
    : handle_(std::move(handle)), path_(std::move(path)), ranks_(ranks) {}

bool Hdf5Group::is_first_rank() const {
  int rank = 0;
  if (is_collective()) MPI_Comm_rank(ranks_, &rank);
  return rank == 0;
}

std::int64_t Hdf5Group::check(std::int64_t result, const char* verb,
                              const std::string& name) const {
  return check_hdf5(result, fmt::format("{} '{}' in {}", verb, name, path_.string()));
}

Hdf5Handle Hdf5Group::own(std::int64_t result, const char* verb, const std::string& name) const {
  return Hdf5Handle(check(result, verb, name), is_collective());
}

Hdf5Group Hdf5Group::create_group(const std::string& name) const {
  const hid_t id = H5Gcreate2(handle_.get(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  return {own(id, "create", name), path_, ranks_};
}

Hdf5Group Hdf5Group::group(const std::string& name) const {
  return {own(H5Gopen2(handle_.get(), name.c_str(), H5P_DEFAULT), "open", name), path_, ranks_};
}

bool Hdf5Group::has(const std::string& name) const {
  return check(H5Lexists(handle_.get(), name.c_str(), H5P_DEFAULT), "look for", name) > 0;
}

bool Hdf5Group::has_attribute(const std::string& name) const {
  return check(H5Aexists(handle_.get(), name.c_str()), "look for", name) > 0;
}

void Hdf5Group::write_attribute(const std::string& name, std::int64_t type,
                                const void* value) const {
  const Hdf5Handle scalar = local(H5Screate(H5S_SCALAR));
  const Hdf5Handle attribute =
      own(H5Acreate2(handle_.get(), name.c_str(), type, scalar.get(), H5P_DEFAULT, H5P_DEFAULT),
          "create", name);
  check(H5Awrite(attribute.get(), type, value), "write", name);
}

Hdf5Handle Hdf5Group::open_scalar_attribute(const std::string& name) const {
  Hdf5Handle attribute = own(H5Aopen(handle_.get(), name.c_str(), H5P_DEFAULT), "open", name);
  if (H5Sget_simple_extent_npoints(local(H5Aget_space(attribute.get())).get()) != 1) {
    throw Hdf5Error(fmt::format("'{}' in {} is not a single value", name, path_.string()));
  }
  return attribute;
}

template <class T>
void Hdf5Group::set_attribute(const std::string& name, T value) const {
  write_attribute(name, type_of<T>().get(), &value);
}

template <class T>
T Hdf5Group::attribute(const std::string& name) const {
  T value{};
  check(H5Aread(open_scalar_attribute(name).get(), type_of<T>().get(), &value), "read", name);
  return value;
}

void Hdf5Group::set_text(const std::string& name, const std::string& text) const {
  write_attribute(name, text_type(std::max<std::size_t>(text.size(), 1)).get(), text.c_str());
}

std::string Hdf5Group::text(const std::string& name) const {
  const Hdf5Handle attribute = open_scalar_attribute(name);
  std::string text(H5Tget_size(local(H5Aget_type(attribute.get())).get()), '\0');
  check(H5Aread(attribute.get(), text_type(text.size()).get(), text.data()), "read", name);
  text.erase(text.find_last_not_of('\0') + 1);
  return text;
}

template void Hdf5Group::set_attribute(const std::string&, double) const;
template double Hdf5Group::attribute(const std::string&) const;
template void Hdf5Group::set_attribute(const std::string&, int) const;
template int Hdf5Group::attribute(const std::string&) const;
template void Hdf5Group::set_attribute(const std::string&, std::int64_t) const;
template std::int64_t Hdf5Group::attribute(const std::string&) const;
template void Hdf5Group::set_attribute(const std::string&, Complex) const;
template Complex Hdf5Group::attribute(const std::string&) const;

}  // namespace gyroflux
