//! Searching takes nothing from the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fmt;

use regex_kiln::regex;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: it only counts, and leaves the work to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(run: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    run();
    ALLOCATIONS.get() - before
}

struct Nowhere;

impl fmt::Write for Nowhere {
    fn write_str(&mut self, _: &str) -> fmt::Result {
        Ok(())
    }
}

#[test]
fn the_counter_counts() {
    assert!(allocations(|| assert_eq!(regex!("a").replace("a", "b"), "b")) > 0);
}

#[test]
fn sets_and_streams_do_not_allocate() {
    let set = regex_kiln::regex_set!([r"kiln(\d)", r"\w+@", "glaze"], __engine = table);
    let mut stream = regex_kiln::bytes::regex!(r"kiln(\d)", stream).stream([0; 8]);
    let count = allocations(|| {
        assert_eq!((set.matches("kiln7 a@").iter().count(), set.find_iter("kiln7 a@").count()), (2, 2));
        assert_eq!(&set.get(0).unwrap().captures("kiln7").unwrap()[1], "7");
        stream.feed(b"a kiln7 kil", |start, _| assert_eq!(start, 2)).unwrap();
    });
    assert_eq!(count, 0);
}

#[test]
fn no_engine_allocates() {
    let text = format!("{} price: $12 été été ab,cd; abcdefghijklmnopqrst ", "a".repeat(2000)).repeat(3);
    macro_rules! check {
        ($($pattern:tt)*) => {{
            let regex = regex!($($pattern)*);
            let count = allocations(|| {
                assert!(regex.is_match(&text) && regex.find(&text).is_some() && regex.captures(&text).is_some() && regex.shortest_match(&text).is_some());
                assert_eq!(regex.find_iter(&text).count(), regex.captures_iter(&text).count());
                assert_eq!(regex.groups_iter(&text).count() + 1, regex.split(&text).count());
                assert!(regex.replace_all_to(&text, "<$1>", &mut Nowhere).is_ok());
            });
            assert_eq!(count, 0, "{regex}");
        }};
    }
    check!(r"(?<=\$)(?<amount>\d+)");
    check!(r"(?:(\w+),?)+;");
    check!(r"(?:(\w+),?)+;", __engine = dfa);
    check!(r"\b(?:(\w+),?)+;", __engine = nfa);
    check!(r"\b(\w+) \1\b");
    check!(r"\b(\w+) \1\b", __engine = backtrack);
    check!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)(r)(s)(t)");
}

#[test]
fn a_fixed_stack_does_not_allocate() {
    assert_eq!(
        allocations(|| assert_eq!(
            regex!(r"^(?:(\w+),?)+,\1$", max_stack = 4096).is_match("a,b,c,d,e,f,g,h,h"),
            Ok(true)
        )),
        0
    );
}
