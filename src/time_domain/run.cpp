#include "gyroflux/time_domain/run.hpp"

#include <algorithm>
#include <utility>

#include "gyroflux/evolution/petsc_session.hpp"
#include "gyroflux/parallel/agreement.hpp"

namespace gyroflux {

Run::Run(MPI_Comm comm, const Scales& scales, const Grid& grid, RankSplit split,
         const Schedule& schedule, Source source, StopRule rule)
    : comm_(comm),
      grid_(grid),
      schedule_(schedule),
      frame_frequency_(scales.frequency),
      evolver_(comm, grid, split, scales.m, scales.frequency),
      source_(std::move(source)),
      observer_(comm, grid, scales.m, schedule.steps_per_sample),
      rule_(std::move(rule)) {}

std::optional<RunRecord> Run::advance(std::int64_t steps) {
  const std::int64_t next_look = rule_.next_look(step_);
  for (const std::int64_t end = std::min(step_ + steps, next_look); step_ < end;) {
    evolver_.step(tau(), schedule_.dt, source_);
    observer_.watch(evolver_, ++step_);
  }
  observer_.collect();
  if (step_ < next_look) return std::nullopt;

  const PhaseTimer timer(Phase::Extraction);
  const bool is_finite = on_all(comm_, evolver_.is_finite());
  StopRule::Look look = rule_.look(step_, observer_.samples(), is_finite);
  const std::optional<RunEnd> end = agreed(comm_, look.end);
  if (!end) return std::nullopt;
  look.record.end = *end;
  return std::move(look.record);
}

BlockField Run::field() const {
  BlockField field = evolver_.field();
  const Complex phase = std::polar(1.0, -frame_frequency_ * tau());
  for (Complex& psi : field.psi) psi *= phase;
  for (Complex& pi : field.pi) pi *= phase;
  return field;
}

Waveform Run::waveform() const {
  const Signal& scri = observer_.samples().scri;
  Waveform waveform{{}, scri.values, {}};
  for (int n = 0; n < scri.samples(); ++n) {
    const double time = schedule_.time_at(n * schedule_.steps_per_sample);
    waveform.u.push_back(grid_.slicing.retarded_time(time));
    const Complex phase = std::polar(1.0, -frame_frequency_ * time);
    for (int l = 0; l < scri.width; ++l) waveform.psi4[n * scri.width + l] *= phase;
  }
  return waveform;
}

void Run::restore(std::int64_t step, const BlockField& field, Samples samples) {
  step_ = step;
  evolver_.set_field(field);
  observer_.restore(std::move(samples), field.block);
}

}  // namespace gyroflux
