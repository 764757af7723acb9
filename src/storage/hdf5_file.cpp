#include <fcntl.h>
#include <hdf5.h>

#include <system_error>
#include <utility>

#include "gyroflux/storage/durable_file.hpp"
#include "gyroflux/storage/hdf5.hpp"

namespace gyroflux {
namespace {

MPI_Comm null_if_alone(MPI_Comm ranks) {
  int size = 1;
  if (ranks != MPI_COMM_NULL) MPI_Comm_size(ranks, &size);
  return size > 1 ? ranks : MPI_COMM_NULL;
}

Hdf5Handle access_list(MPI_Comm ranks) {
  start_hdf5();
  const std::string action = "set up HDF5";
  Hdf5Handle list(check_hdf5(H5Pcreate(H5P_FILE_ACCESS), action));
  // The 1.8 format has checksummed metadata and attributes over 64 kB, and every reader knows it.
  // Only virtual datasets take that of 1.10.
  check_hdf5(H5Pset_libver_bounds(list.get(), H5F_LIBVER_V18, H5F_LIBVER_V110), action);
  check_hdf5(H5Pset_fclose_degree(list.get(), H5F_CLOSE_STRONG), action);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  // Files are never changed in place, and locks often fail on parallel file systems.
  check_hdf5(H5Pset_file_locking(list.get(), false, true), action);
#endif
  if (ranks != MPI_COMM_NULL)
    check_hdf5(H5Pset_fapl_mpio(list.get(), ranks, MPI_INFO_NULL), action);
  return list;
}

}  // namespace

Hdf5File::Hdf5File(Hdf5Handle handle, std::filesystem::path path, MPI_Comm ranks, bool unfinished)
    : Hdf5Group(std::move(handle), std::move(path), ranks), unfinished_(unfinished) {}

Hdf5File::Hdf5File(Hdf5File&& other) noexcept
    : Hdf5Group(std::move(static_cast<Hdf5Group&>(other))),
      unfinished_(std::exchange(other.unfinished_, false)),
      folder_(std::move(other.folder_)) {}

Hdf5File::~Hdf5File() {
  std::error_code ignored;
  if (unfinished_) std::filesystem::remove(partial_path(path_), ignored);
}

Hdf5File Hdf5File::create(const std::filesystem::path& path, MPI_Comm ranks) {
  ranks = null_if_alone(ranks);
  const bool collective = ranks != MPI_COMM_NULL;
  if (collective) {
    int rank = 0;
    MPI_Comm_rank(ranks, &rank);
    // MPI-IO would not say why a file cannot be made.
    if (rank == 0) FileDescriptor(fresh_partial_path(path), O_WRONLY | O_CREAT | O_TRUNC).get();
    MPI_Barrier(ranks);
  }
  // ROMIO takes all before a colon for the name of a file system, and other MPI-IO libraries do not
  // take the prefix that would prevent it. So such a folder is named through a descriptor.
  std::filesystem::path name = collective ? partial_path(path) : fresh_partial_path(path);
  std::unique_ptr<FileDescriptor> folder;
  if (collective && name.parent_path().string().find(':') != std::string::npos) {
    // The descriptor stands for no more than it must, so that a claim stays in the path.
    const std::string text = name.string();
    const std::size_t end = text.find('/', name.parent_path().string().rfind(':'));
    folder = std::make_unique<FileDescriptor>(text.substr(0, end), O_RDONLY | O_DIRECTORY);
    name = "/proc/self/fd/" + std::to_string(folder->get()) + text.substr(end);
  }
  const Hdf5Handle access = access_list(ranks);
  const hid_t id = H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.get());
  Hdf5File file(Hdf5Handle(check_hdf5(id, "create " + path.string()), collective), path, ranks,
                true);
  file.folder_ = std::move(folder);
  return file;
}

Hdf5File Hdf5File::open(const std::filesystem::path& path) {
  const Hdf5Handle access = access_list(MPI_COMM_NULL);
  const hid_t id = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.get());
  return {Hdf5Handle(check_hdf5(id, "open " + path.string())), path, MPI_COMM_NULL, false};
}

void Hdf5File::commit(const std::filesystem::path& previous) {
  // Under MPI the flush syncs each rank's share, which rank zero's fsync cannot reach.
  check_hdf5(H5Fflush(handle_.get(), H5F_SCOPE_GLOBAL), "write " + path_.string());
  check_hdf5(H5Fclose(handle_.release()), "write " + path_.string());
  if (is_collective()) MPI_Barrier(ranks_);
  if (is_first_rank()) publish(path_, previous);
  unfinished_ = false;
  if (is_collective()) MPI_Barrier(ranks_);
}

}  // namespace gyroflux
