//! Equal spellings of a claim get equal verdicts.
