// The documents that the editor has open. Each is checked anew after every change, and what is shown of an
// older text goes as soon as that check proves slow.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "server/jobs.hpp"
#include "server/navigation.hpp"

namespace sate::server {

// What the editor has said that it can show.
struct Abilities {
  bool inlay_hints = false;
  bool inlay_refresh = false;
  bool markdown = false;
  bool progress = false;
  bool quick_fixes = false;
  bool watches_files = false;
  bool pane = false;  // it is our page, and wants the notification sate/checked
};

class Workspace {
 public:
  Workspace(Connection& connection, Jobs& jobs, const Abilities& abilities)
      : connection_(connection), jobs_(jobs), abilities_(abilities) {}

  void set_text(const std::string& uri, Json version, std::string text);
  void close(const std::string& uri);
  void close_all();
  // Those of the command line, for every check.
  void set_options(std::vector<std::string> options);
  // A file has changed, which an open document may include.
  void recheck_includers();
  // If the job is a check, what the editor shows of an older text is taken away.
  void note_slow(JobId job);

  // Each of these is the result of a request, and throws Refusal for a document that is not open.
  Json hover(const std::string& uri, Position position);
  Json code_actions(const std::string& uri, Range range);
  // Null if the text is none that sate could read.
  const Navigation* navigation(const std::string& uri);

  // These two are answered later, unless the request is cancelled or the document changes first.
  void answer_inlay_hints(const Json& id, const std::string& uri, Range range);
  void answer_run(const Json& id, const std::string& uri, std::vector<std::string> arguments);
  void cancel(const Json& id);

 private:
  struct OpenDocument {
    Json version;
    std::string text;
    std::unique_ptr<Navigation> navigation;  // made when it is first needed
    JobId check = 0;
    std::optional<Findings> findings;  // nothing while the check runs
    bool is_slow = false;              // that check
  };
  struct Pending {
    std::string uri;
    Range range;    // of inlay hints
    JobId run = 0;  // or else the job that answers it
  };

  OpenDocument& document_at(const std::string& uri);
  void check(const std::string& uri, OpenDocument& document);
  void publish(const std::string& uri, Answer answer);
  void answer_pending_hints(const std::string& uri, const Findings& findings);
  void watch_files();
  void drop_pending(const std::string& uri);
  void refresh_inlay_hints();

  Connection& connection_;
  Jobs& jobs_;
  const Abilities& abilities_;
  std::vector<std::string> options_;
  bool is_watching_ = false;
  std::map<std::string, OpenDocument> documents_;
  std::map<Json, Pending> pending_;  // by the id of the request
};

}  // namespace sate::server
