// The source in a report, with each warning about the model at its line.
#pragma once

#include "frontend/source.hpp"
#include "report/pages/markup.hpp"
#include "sate/result.hpp"

namespace sate::pages {

// A list of the dead transitions, the unexercised goals and the warnings; empty if there are none.
Markup warning_list(const Result& result);

// Of a very long file, only the lines that the report links to, with their neighbours.
Markup source_listing(const Source& source, const Result& result);

// "line 12", as a link into the listing; empty for the file as a whole.
Markup line_link(Place place);

}  // namespace sate::pages
