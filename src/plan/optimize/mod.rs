//! The passes over a plan, one in each file. `Plans::new` has their order.

pub(crate) mod depths;
pub(crate) mod factor;
pub(crate) mod glances;
pub(crate) mod heads;
pub(crate) mod indirect;
pub(crate) mod ladders;
pub(crate) mod loops;
pub(crate) mod memo;
pub(crate) mod peeks;
pub(crate) mod prune;
pub(crate) mod scans;
pub(crate) mod shortcuts;
