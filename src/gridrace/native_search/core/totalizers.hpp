// Helper variables for wide counts: "at least k of this half hold", and so on down a tree. This is
// the totalizer of Bailleux and Boufkhad (2003).
//
// It propagates no more than the count itself. But a clause learned over the helpers stands for all
// the ways of reaching a subtotal, which would otherwise be refuted one by one.
#pragma once

#include "model.hpp"

namespace gridrace {

bool has_wide_counts(const Model& model);
// The helpers come after the model's own variables, which settle them.
void add_totalizers(Model& model);

}  // namespace gridrace
