#pragma once

#include <list>
#include <string>
#include <vector>

#include "serve/wire.hpp"

namespace scan39::program {

struct ListenAddress {
  std::string host = "127.0.0.1";
  int port = 0;
};

/// "[HOST:]PORT", with an IPv6 address in brackets. Throws Error.
ListenAddress parse_listen_address(const std::string& text);

/// Sends each line to every client. One that falls behind is cut off: with a gap in its lines, it would take
/// the answer for one parcel as that for another.
class TcpPort : public Port {
 public:
  /// Reports where it listens. Throws Error.
  TcpPort(const ListenAddress& address, int most_clients, Counts& counts);

  void add_waits(std::vector<pollfd>& waits, bool reads) const override;
  void work(CommandTaker& commands) override;
  void send(const Line& line) override;
  [[nodiscard]] bool has_listener() const override { return !clients_.empty(); }
  [[nodiscard]] bool is_busy() const override;

 private:
  void admit(Descriptor client);

  std::size_t most_clients_;
  Counts& counts_;
  /// A name such as localhost has several addresses.
  std::vector<Descriptor> listeners_;
  std::list<Wire> clients_;
};

}  // namespace scan39::program
