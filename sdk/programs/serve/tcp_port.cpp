#include "serve/tcp_port.hpp"

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <memory>

#include "common/arguments.hpp"
#include "common/output.hpp"

namespace scan39::program {
namespace {

constexpr int kHighestPort = 65'535;
/// A client whose cable was pulled is asked after so many silent seconds, and dropped after the second time.
constexpr int kKeepAliveSeconds = 10;
constexpr int kDeadMilliseconds = 30'000;

void set_option(const Descriptor& socket, int level, int name, int value) {
  setsockopt(socket.get(), level, name, &value, sizeof value);
}

void report_address(const Descriptor& listener) {
  sockaddr_storage address{};
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  getsockname(listener.get(), generic, &size);
  getnameinfo(generic, size, host.data(), host.size(), port.data(), port.size(),
              NI_NUMERICHOST | NI_NUMERICSERV);
  std::string name = host.data();
  if (address.ss_family == AF_INET6) name = '[' + name + ']';
  report("listening on " + name + ":" + port.data());
  if (!name.starts_with("127.") && name != "[::1]")
    report("warning: the port has no login, so whoever reaches it gets every label and can trigger");
}

}  // namespace

ListenAddress parse_listen_address(const std::string& text) {
  ListenAddress address;
  const std::size_t colon = text.rfind(':');
  address.port = parse_int(colon == std::string::npos ? text : text.substr(colon + 1));
  if (address.port < 0 || address.port > kHighestPort)
    throw Error(ErrorCode::invalid_argument, "a port is from 0 to " + std::to_string(kHighestPort));
  if (colon != std::string::npos && colon > 0) address.host = text.substr(0, colon);
  if (address.host.starts_with('[') && address.host.ends_with(']'))
    address.host = address.host.substr(1, address.host.size() - 2);
  return address;
}

TcpPort::TcpPort(const ListenAddress& address, int most_clients, Counts& counts)
    : most_clients_(most_clients), counts_(counts) {
  const std::string port = std::to_string(address.port);
  const std::string failure = "cannot listen on " + address.host + ":" + port;
  addrinfo wanted{};
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* first = nullptr;
  if (const int fault = getaddrinfo(address.host.c_str(), port.c_str(), &wanted, &first); fault != 0)
    throw Error(ErrorCode::io, failure + ": " + gai_strerror(fault));
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> found(first, freeaddrinfo);
  for (const addrinfo* each = first; each != nullptr; each = each->ai_next) {
    Descriptor listener(socket(each->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    if (listener.is_open()) set_option(listener, SOL_SOCKET, SO_REUSEADDR, 1);
    if (listener.is_open() && bind(listener.get(), each->ai_addr, each->ai_addrlen) == 0 &&
        listen(listener.get(), SOMAXCONN) == 0) {
      listeners_.push_back(std::move(listener));
    } else if (listeners_.empty() && (errno == EADDRINUSE || each->ai_next == nullptr)) {
      fail_with_errno(failure);
    }
  }
  std::ranges::for_each(listeners_, report_address);
}

void TcpPort::add_waits(std::vector<pollfd>& waits, bool reads) const {
  for (const Descriptor& listener : listeners_) waits.push_back({listener.get(), POLLIN, 0});
  for (const Wire& client : clients_) waits.push_back(client.wait(reads));
}

void TcpPort::admit(Descriptor client) {
  if (clients_.size() >= most_clients_) {
    // One that has left looks like one that only sends no more, until it is written to.
    const auto silent = std::ranges::find_if(clients_, &Wire::has_hung_up);
    if (silent == clients_.end()) {
      ++counts_.refused_clients;
      return;
    }
    clients_.erase(silent);
  }
  set_option(client, IPPROTO_TCP, TCP_NODELAY, 1);
  set_option(client, SOL_SOCKET, SO_SNDBUF, Wire::kMostWaitingBytes);
  set_option(client, SOL_SOCKET, SO_KEEPALIVE, 1);
  set_option(client, IPPROTO_TCP, TCP_KEEPIDLE, kKeepAliveSeconds);
  set_option(client, IPPROTO_TCP, TCP_KEEPINTVL, kKeepAliveSeconds);
  set_option(client, IPPROTO_TCP, TCP_USER_TIMEOUT, kDeadMilliseconds);
  clients_.emplace_back(std::move(client), counts_);
}

void TcpPort::work(CommandTaker& commands) {
  // All who have connected by now, so that none misses the answer to a trigger that comes after it.
  for (const Descriptor& listener : listeners_) {
    for (std::size_t count = 0; count < most_clients_; ++count) {
      Descriptor client(accept4(listener.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
      if (!client.is_open()) break;
      admit(std::move(client));
    }
  }
  // Each is the first in turn, so that a flood of triggers from one holds up no other.
  if (!clients_.empty()) clients_.splice(clients_.end(), clients_, clients_.begin());
  clients_.remove_if([&](Wire& client) { return !client.work(commands); });
}

void TcpPort::send(const Line& line) {
  if (line.bytes.empty()) return;
  if (clients_.empty() && line.is_result) ++counts_.unheard_results;
  counts_.dropped_clients +=
      static_cast<std::int64_t>(clients_.remove_if([&](Wire& client) { return !client.send(line); }));
}

bool TcpPort::is_busy() const { return std::ranges::any_of(clients_, &Wire::is_busy); }

}  // namespace scan39::program
