#include <deque>
#include <optional>

#include "cli/commands.hpp"
#include "common/interrupt.hpp"
#include "common/open_capture.hpp"
#include "serve/keyboard_port.hpp"
#include "serve/serial_port.hpp"
#include "serve/switchboard.hpp"
#include "serve/tcp_port.hpp"

namespace scan39::program {
namespace {

/// Well within the files that a process may have open.
constexpr int kMostClients = 512;
constexpr std::uintmax_t kBytesPerMegabyte = 1'000'000;

void require(bool holds, const std::string& marked_cause) {
  if (!holds) throw OptionError(ErrorCode::invalid_argument, marked_cause);
}

class Serve : public Command {
 public:
  void declare(Arguments& arguments) override {
    declare_ports(arguments);
    declare_lines(arguments);
    arguments.group("Snapshots");
    arguments.option("--snapshots", "DIR", snapshots_, "Keep the picture of each no-read in this folder");
    arguments.option("--snapshot-limit", "MB", snapshot_limit_,
                     "The oldest are deleted beyond this size (default 100)");
    options_.declare(arguments, Cycles::with);
    arguments.footer(
        "With --cycle, a client or the serial port sends TRIGGER to open a cycle and STOP to close it "
        "early.\n"
        "Each trigger gets one line. A file is played at its own pace, once somebody listens.\n"
        "Exit status: 0 found, 1 nothing found, 2 error.");
  }

  Status run() override {
    validate_own();
    options_.complete();
    catch_interrupts();
    serve();
    report_counts(counts_);
    return status_of(printers_);
  }

 private:
  void declare_ports(Arguments& arguments) {
    arguments.group("Where results go");
    arguments.option(
        "--listen", "[HOST:]PORT", [this](const std::string& text) { listen_ = parse_listen_address(text); },
        "TCP clients, who need no login. The host is 127.0.0.1 by default");
    arguments.option("--max-clients", "N", most_clients_, "Further ones are turned away (default 16)");
    arguments.text(
        "--serial", "DEVICE[:BAUD]", [this](const std::string& text) { serial_ = parse_serial_device(text); },
        "A serial port: 8N1, and 9600 baud by default");
    arguments.flag("--keyboard", keyboard_, "A virtual keyboard, for a desktop that has the US layout");
  }

  void declare_lines(Arguments& arguments) {
    const auto declare = [&](const std::string& name, std::string& target, const std::string& help) {
      arguments.text(
          name, "TEXT", [&target](const std::string& text) { target = parse_escapes(text); }, help);
    };
    arguments.group(R"(Lines (TEXT may hold \r, \n, \t, \\ and \xNN))");
    declare("--prefix", framing_.prefix, "Before each result");
    declare("--suffix", framing_.suffix, R"(After each result (default \r\n))");
    declare("--no-read", framing_.no_read, "In place of a label that was not read (default NOREAD)");
    declare("--separator", framing_.separator, R"(Between the labels of one cycle (default \t))");
    arguments.flag("--json", json_, "Send lines of JSON instead, except to the keyboard");
    arguments.time("--heartbeat", heartbeat_, "With --json, the time between two heartbeats; 0 is none");
  }

  void validate_own() const {
    require(listen_ || serial_ || keyboard_, "say where results go, with `listen`, `serial` or `keyboard`");
    require(listen_ || serial_ || options_.stream.cycle.count() == 0,
            "`cycle` needs `listen` or `serial` for its triggers");
    require(most_clients_ >= 1 && most_clients_ <= kMostClients,
            "`max_clients` must be from 1 to " + std::to_string(kMostClients));
    require(snapshot_limit_ >= 1, "`snapshot_limit` must be at least 1");
    require(heartbeat_.count() >= 0, "`heartbeat` must be at least 0");
    framing_.validate();
    require(!keyboard_ || can_be_typed(framing_.line_for({}) + framing_.separator),
            "`keyboard` types only printable ASCII, Tab and Enter, so `prefix`, `suffix`, `no_read` and "
            "`separator` must hold nothing else");
  }

  Ports open_ports() {
    Ports ports;
    if (serial_) ports.push_back(std::make_unique<SerialPort>(*serial_, counts_));
    if (keyboard_) ports.push_back(std::make_unique<KeyboardPort>(counts_));
    if (listen_) ports.push_back(std::make_unique<TcpPort>(*listen_, most_clients_, counts_));
    return ports;
  }

  void serve() {
    std::optional<SnapshotFolder> snapshots;
    if (!snapshots_.empty()) snapshots.emplace(snapshots_, snapshot_limit_ * kBytesPerMegabyte, counts_);
    // Before the ports, so that a client who can connect is answered. Without one of its cameras it does not
    // start.
    std::vector<LiveSource> cameras;
    std::vector<std::string> names;
    for (const std::string& name : options_.names) {
      EventPrinter& printer = printers_.emplace_back(name, /*json=*/false, /*named=*/true);
      cameras.push_back({open_capture(name, options_.capture), &printer});
      names.push_back(printer.masked_source());
    }
    const Ports ports = open_ports();
    Station station(options_, Composer(framing_, json_, names), snapshots ? &*snapshots : nullptr);
    LiveSources sources(std::move(cameras), options_.stream, station);
    Switchboard(ports, station, sources, counts_, options_.stream.cycle.count() > 0,
                json_ ? heartbeat_ : std::chrono::milliseconds())
        .run();
  }

  SourceOptions options_;
  std::optional<ListenAddress> listen_;
  int most_clients_ = 16;
  std::optional<SerialDevice> serial_;
  bool keyboard_ = false;
  Framing framing_;
  bool json_ = false;
  std::chrono::milliseconds heartbeat_{5000};
  std::string snapshots_;
  int snapshot_limit_ = 100;

  Counts counts_;
  std::deque<EventPrinter> printers_;
};

}  // namespace

NamedCommand serve_command() {
  return {"serve", "Stand in for a hardware scanner: results by TCP, serial port or keyboard",
          std::make_shared<Serve>()};
}

}  // namespace scan39::program
