//! The calls that are made more than once at a place, each with its ends in the order in which they were found.

use super::limits::room_of;
use super::stacks::Thread;

pub(crate) const NO_CALL: u32 = u32::MAX;
/// Where a list of ends or of waiters stops.
pub(crate) const NO_MORE: u32 = u32::MAX;

pub(crate) struct TabledCall {
    /// In left recursion: the outermost call of its cycle at this place. Otherwise itself.
    pub(crate) leader: u32,
    /// In a leader: whether all of the ends of its calls are known.
    pub(crate) is_closed: bool,
    /// The caller's last turn before it.
    pub(crate) last_turn: u32,
    pub(crate) first_end: u32,
    last_end: u32,
    pub(crate) first_waiter: u32,
    last_waiter: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct CallEnd {
    pub(crate) pos: u32,
    /// The stretch of the log that leads to it.
    pub(crate) stretch: (u32, u32),
    pub(crate) next_end: u32,
    /// Its saved output, if an observer sees the search.
    #[cfg(not(omit = "interpreter"))]
    pub(crate) shown_tree: u32,
}

pub(crate) struct CallTable {
    /// For each function, the farthest place where it was entered, plus one.
    pub(crate) entered_until: Vec<u32>,
    pub(crate) tabled_calls: Vec<TabledCall>,
    pub(crate) call_ends: Vec<CallEnd>,
    /// The left-recursive callers of a call that is not closed, each with the next one.
    pub(crate) waiters: Vec<(Thread, u32)>,
}

impl CallTable {
    pub(crate) fn for_functions(count: usize) -> Self {
        CallTable {
            entered_until: vec![0; count],
            tabled_calls: Vec::new(),
            call_ends: Vec::new(),
            waiters: Vec::new(),
        }
    }

    pub(crate) fn open_call(&mut self, leader: u32, last_turn: u32) -> u32 {
        let call = self.tabled_calls.len() as u32;
        self.tabled_calls.push(TabledCall {
            leader: if leader == NO_CALL { call } else { leader },
            is_closed: false,
            last_turn,
            first_end: NO_MORE,
            last_end: NO_MORE,
            first_waiter: NO_MORE,
            last_waiter: NO_MORE,
        });
        call
    }

    pub(crate) fn close_call(&mut self, call: u32) {
        self.tabled_calls[call as usize].is_closed = true;
    }

    pub(crate) fn add_end(&mut self, call: u32, end: CallEnd) -> u32 {
        let (call, index) = (&mut self.tabled_calls[call as usize], self.call_ends.len() as u32);
        match self.call_ends.get_mut(call.last_end as usize) {
            Some(last) => last.next_end = index,
            None => call.first_end = index,
        }
        call.last_end = index;
        self.call_ends.push(end);
        index
    }

    pub(crate) fn add_waiter(&mut self, call: u32, thread: Thread) {
        let (call, index) = (&mut self.tabled_calls[call as usize], self.waiters.len() as u32);
        match self.waiters.get_mut(call.last_waiter as usize) {
            Some(last) => last.1 = index,
            None => call.first_waiter = index,
        }
        call.last_waiter = index;
        self.waiters.push((thread, NO_MORE));
    }

    pub(crate) fn room(&self) -> usize {
        room_of(&self.tabled_calls) + room_of(&self.call_ends) + room_of(&self.waiters)
    }
}
