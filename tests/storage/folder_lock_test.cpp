#include "gyroflux/storage/folder_lock.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <fstream>

#include "gyroflux/request/input_error.hpp"

namespace gyroflux {
namespace {

using namespace std::chrono_literals;

int working_flock(int file, int operation) { return flock(file, operation); }

int unsupported_flock(int, int) {
  errno = ENOSYS;
  return -1;
}

class Lock : public testing::TestWithParam<int (*)(int, int)> {
 protected:
  ~Lock() override { std::filesystem::remove(path); }

  const std::filesystem::path path = testing::TempDir() + "lock-" + std::to_string(getpid());
  const LockSettings settings{GetParam(), 400ms};
};

TEST_P(Lock, KeepsASecondJobOutUntilReleased) {
  {
    const FolderLock first(path, settings);
    EXPECT_THROW(FolderLock(path, settings), InputError);
    EXPECT_NO_THROW(first.confirm());
    EXPECT_TRUE(lock_holder(path));
  }
  EXPECT_FALSE(lock_holder(path));
  EXPECT_NO_THROW(FolderLock(path, settings));
}

TEST_P(Lock, DiesWithAKilledHolder) {
  const pid_t child = fork();
  if (child == 0) {
    const FolderLock lock(path, settings);
    raise(SIGKILL);
  }
  waitpid(child, nullptr, 0);
  EXPECT_GT(std::filesystem::file_size(path), 0U);
  EXPECT_FALSE(lock_holder(path));
  EXPECT_NO_THROW(FolderLock(path, settings));
}

// Where flock holds within one node only, the job on the other node shows in the file alone.
TEST_P(Lock, RespectsABeatingHolderOnAnotherNode) {
  std::ofstream(path) << "other-node 1 abc 0\n";
  const std::jthread other([&](const std::stop_token& stop) {
    for (int count = 1; !stop.stop_requested(); ++count) {
      std::fstream(path) << "other-node 1 abc " << count << "\n";
      std::this_thread::sleep_for(10ms);
    }
  });
  EXPECT_THROW(FolderLock(path, settings), InputError);
}

TEST_P(Lock, OutlastsASilentHolderOnAnotherNode) {
  std::ofstream(path) << "other-node 1 abc 5\n";
  EXPECT_EQ(lock_holder(path), "process 1 on other-node");
  EXPECT_NO_THROW(FolderLock(path, {GetParam(), 10ms}));
}

TEST_P(Lock, AHolderThatWasOutlastedMayNotWrite) {
  {
    const FolderLock lock(path, {GetParam(), 2s});
    std::ofstream(path) << "other-node 1 abc 0\n";
    EXPECT_THROW(lock.confirm(), std::runtime_error);
  }
  EXPECT_EQ(lock_holder(path), "process 1 on other-node");
}

TEST_P(Lock, YieldsOnlyToALaterStartOfTheSameBatchJob) {
  const FolderLock hung(path, {GetParam(), 100ms, {"17@cluster", 1}});
  for (const BatchJob& other : {BatchJob{"17@cluster", 1}, {"18@cluster", 2}, {}}) {
    EXPECT_THROW(FolderLock(path, {GetParam(), 100ms, other}), InputError);
  }
  const FolderLock requeued(path, {GetParam(), 100ms, {"17@cluster", 2}});
  EXPECT_NO_THROW(requeued.confirm());
  EXPECT_THROW(hung.confirm(), LostFolder);
}

// The job that took over has ended, and has emptied the file.
TEST_P(Lock, AnEmptyOrMissingLockIsNotOnesOwn) {
  const FolderLock lock(path, {GetParam(), 40ms});
  std::filesystem::remove(path);
  EXPECT_THROW(lock.confirm(), LostFolder);
  std::ofstream(path).close();
  EXPECT_THROW(lock.confirm(), LostFolder);
  std::this_thread::sleep_for(100ms);
  EXPECT_EQ(std::filesystem::file_size(path), 0U);
}

TEST_P(Lock, AHolderThatWakesCannotReachTheNewLock) {
  std::ofstream(path) << "other-node 1 abc 5\n";
  const FileDescriptor sleeper(path, O_RDWR);
  const FolderLock lock(path, {GetParam(), 10ms});
  sleeper.write("other-node 1 abc 6\n");
  EXPECT_NO_THROW(lock.confirm());
}

// A file server holds the flock of a dead node, as this descriptor does.
TEST_P(Lock, OutlastsADeadNodeWhoseFlockIsStillHeld) {
  for (const auto age : {0h, 2h}) {
    std::ofstream(path) << "other-node 1 abc 5\n";
    std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now() - age);
    const FileDescriptor stale(path, O_RDWR);
    ASSERT_EQ(flock(stale.get(), LOCK_EX | LOCK_NB), 0);
    const FolderLock lock(path, {GetParam(), 40ms});
    EXPECT_NO_THROW(lock.confirm());
    EXPECT_THROW(FolderLock(path, {GetParam(), 100ms}), InputError);
  }
}

TEST_P(Lock, RespectsAHolderThatIsSuspended) {
  const pid_t child = fork();
  if (child == 0) {
    const FolderLock lock(path, settings);
    raise(SIGSTOP);
    _exit(0);
  }
  waitpid(child, nullptr, WUNTRACED);
  EXPECT_THROW(FolderLock(path, {GetParam(), 10ms}), InputError);
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
}

INSTANTIATE_TEST_SUITE_P(Flock, Lock, testing::Values(working_flock, unsupported_flock),
                         [](const auto& test) { return test.index == 0 ? "With" : "Without"; });

}  // namespace
}  // namespace gyroflux
