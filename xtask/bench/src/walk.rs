//! Visits every node of our trees through typed views. `build.rs` writes the calls of the macros here.

// Those calls treat an option, an array and an iterator alike.
#![allow(clippy::useless_conversion)]

use std::hint::black_box;

/// What every visitor does, ours and the peers'.
#[derive(Default)]
pub struct Tally {
    /// Visitors of the same file must agree on this.
    pub returns: usize,
}

impl Tally {
    /// Keeps the compiler from leaving out the way to a node.
    #[inline]
    pub fn touch<T>(&mut self, node: T) {
        black_box(node);
    }
}

macro_rules! walker {
    ($($view:ident,)*) => {
        trait Visit: Copy {
            fn visit(self, tally: &mut Tally);

            #[inline]
            fn reach(self, _field: &str, tally: &mut Tally) {
                tally.touch(self);
                self.visit(tally);
            }
        }

        impl Visit for generated::Node<'_> {
            #[inline]
            fn visit(self, tally: &mut Tally) {
                if !self.is_token() {
                    visit_untyped(self, tally);
                }
            }
        }

        /// A field of several types gives plain nodes.
        fn visit_untyped(node: generated::Node<'_>, tally: &mut Tally) {
            $(
                if let Some(view) = generated::ast::$view::cast(node) {
                    return view.visit(tally);
                }
            )*
        }

        /// Gives the tree too, so that dropping it is not timed.
        pub fn parse_and_visit(text: &str) -> Result<(generated::Tree<'_>, Tally), generated::ParseError> {
            let (tree, mut tally) = (generated::parse(text)?, Tally::default());
            tree.ast().visit(&mut tally);
            Ok((tree, tally))
        }
    };
}

macro_rules! view {
    ($name:ident, $this:ident, $tally:ident, $body:block) => {
        impl Visit for generated::ast::$name<'_> {
            fn visit($this, $tally: &mut Tally) {
                $tally.returns += usize::from(stringify!($name) == RETURN_VIEW);
                $body
            }
        }
    };
}

#[cfg(feature = "javascript")]
pub mod javascript {
    use super::Tally;
    use crate::ours::javascript as generated;

    const RETURN_VIEW: &str = "ReturnStatement";

    include!(concat!(env!("OUT_DIR"), "/javascript_walker.rs"));
}

#[cfg(feature = "rust")]
pub mod rust {
    use super::Tally;
    use crate::ours::rust as generated;

    const RETURN_VIEW: &str = "ExprReturn";

    include!(concat!(env!("OUT_DIR"), "/rust_walker.rs"));
}
