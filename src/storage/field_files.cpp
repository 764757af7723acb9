#include "gyroflux/storage/field_files.hpp"

#include <cmath>
#include <numeric>
#include <string>

#include "gyroflux/math/harmonics.hpp"
#include "gyroflux/storage/hdf5_stamp.hpp"

namespace gyroflux {
namespace {

constexpr FileFormat waveform_format{"gyroflux waveform", 1};
constexpr FileFormat snapshot_format{"gyroflux snapshot", 1};

Block rectangle(const GridBlock& block) {
  return {{static_cast<std::size_t>(block.first_row), static_cast<std::size_t>(block.first_column)},
          {static_cast<std::size_t>(block.rows), static_cast<std::size_t>(block.columns)}};
}

void write_label(const Hdf5File& file, const WaveLabel& label) {
  const Case& task = label.task;
  file.set_text("dynamics", std::string(name(task.body.dynamics)));
  for (const char* name : {"a", "sigma", "r", "x", "omega"}) {
    file.set_attribute(name, path_number(task.path, name));
  }
  for (const char* name : {"p", "e", "omega_r"}) {
    if (const double value = path_number(task.path, name); !std::isnan(value))
      file.set_attribute(name, value);
  }
  if (task.body.quadrupole != 0) file.set_attribute("quadrupole", task.body.quadrupole);
  if (!kind_of(task.path).traits().repeats) {
    file.set_text("path", std::get<std::string>(path_value(task.path, "path")));
    file.set_attribute("inner_rows", label.grid.inner_rows);
  }
  file.set_attribute("m", task.m);
  file.set_attribute("ny", label.grid.ny);
  file.set_attribute("ntheta", label.grid.ntheta);
  file.set_attribute("order", label.grid.order);
  file.set_attribute("scri", label.grid.scri);
}

}  // namespace

void write_field(const Hdf5File& file, const GridSpec& grid, const BlockField& field) {
  const Shape shape{static_cast<std::size_t>(grid.ny), static_cast<std::size_t>(grid.ntheta)};
  file.write_block("psi", shape, rectangle(field.block), field.psi);
  file.write_block("pi", shape, rectangle(field.block), field.pi);
}

BlockField read_field(const Hdf5File& file, const GridBlock& block) {
  return {block, file.read_block<Complex>("psi", rectangle(block)),
          file.read_block<Complex>("pi", rectangle(block))};
}

void write_waveform(const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, const Waveform& waveform, bool is_final) {
  const Shape shape{waveform.u.size(), waveform.psi4.size() / waveform.u.size()};
  std::vector<int> l(shape[1]);
  std::iota(l.begin(), l.end(), lowest_l(label.task.m));

  Hdf5File file = Hdf5File::create(path);
  stamp(file, waveform_format, parameters);
  write_label(file, label);
  file.set_attribute("final", int{is_final});
  if (!std::isnan(waveform.settled_from)) file.set_attribute("settled_from", waveform.settled_from);
  file.write("u", waveform.u);
  file.write("l", l);
  file.write("psi4", waveform.psi4, shape);
  file.write("strain", waveform.strain, shape);
  file.commit();
}

void write_snapshot(MPI_Comm comm, const std::filesystem::path& path, const Parameters& parameters,
                    const WaveLabel& label, double tau, const BlockField& field) {
  const Grid grid(label.grid, label.task.body.a);
  std::vector<double> y(grid.ny);
  std::vector<double> theta(grid.ntheta);
  for (int i = 0; i < grid.ny; ++i) y[i] = grid.y(i);
  for (int j = 0; j < grid.ntheta; ++j) theta[j] = grid.theta(j);

  Hdf5File file = Hdf5File::create(path, comm);
  stamp(file, snapshot_format, parameters);
  write_label(file, label);
  file.set_attribute("tau", tau);
  file.write("y", y);
  file.write("theta", theta);
  write_field(file, grid, field);
  file.commit();
}

}  // namespace gyroflux
