// The only file that sees MPI. Its default error handler is kept, which ends the whole job: MPI's
// state is undefined after an error, and a scan that ends loses no finished point.
#include <mpi.h>

#include <list>

#include "scan/ranks.hpp"

namespace wallflow::framework {
namespace {

class MpiRanks final : public Ranks {
 public:
  MpiRanks() {
    int granted = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  ~MpiRanks() override {
    for (Sending& sending : sending_) {
      MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
    }
    MPI_Finalize();
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  // Two ranks that both waited in a plain MPI_Send would wait for ever.
  void send(int to, std::string text) override {
    Sending& sending = sending_.emplace_back(Sending{std::move(text)});
    MPI_Isend(sending.text.data(), static_cast<int>(sending.text.size()), MPI_CHAR, to, 0,
              MPI_COMM_WORLD, &sending.request);
  }

  std::optional<Message> receive() override {
    sending_.remove_if([](Sending& sending) {
      int sent = 0;
      MPI_Test(&sending.request, &sent, MPI_STATUS_IGNORE);
      return sent != 0;
    });
    // Open MPI's probe first looks and then fetches, so only a second one sees a fresh message.
    int arrived = 0;
    MPI_Status status;
    for (int probe = 0; probe < 2 && arrived == 0; ++probe) {
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    }
    if (arrived == 0) {
      return {};
    }
    int count = 0;
    MPI_Get_count(&status, MPI_CHAR, &count);
    Message message{status.MPI_SOURCE, std::string(count, '\0')};
    MPI_Recv(message.text.data(), count, MPI_CHAR, message.from, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return message;
  }

 private:
  struct Sending {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  int rank_ = 0;
  int size_ = 1;
  std::list<Sending> sending_;
};

}  // namespace
}  // namespace wallflow::framework

/// Null under another MPI's launcher, where each process would take itself for the only one.
extern "C" wallflow::framework::Ranks* wallflow_join_ranks(const char* counted_by) {
#ifdef OPEN_MPI
  const std::string own = "OMPI_COMM_WORLD_SIZE";
#else
  const std::string own = "PMI_SIZE";
#endif
  return counted_by == own ? new wallflow::framework::MpiRanks : nullptr;
}
