//! Says which tests an edit may have changed.
//!
//! A test is a closure, and programs are pure. So its verdict depends only on that closure's code,
//! on the definitions which that code can reach, and on the values that it has captured, its seed
//! among them. A *fingerprint* is a hash of all that. It tells apart even two tests in one
//! definition, and notices a value that was computed outside the test and then captured.

use std::hash::{DefaultHasher, Hash, Hasher};

use runtime::{Kind, Value};
use rustc_hash::FxHashMap;
use syntax::with_stack;

use super::Image;
use crate::Machine;
use crate::code::Constant;

/// For the tests of one module, which share many parts.
pub(super) struct Fingerprints<'a> {
    machine: &'a Machine<'a>,
    image: &'a Image,
    /// A hash of all the code that the module reaches. It is used for values that cannot be hashed.
    module_digest: u64,
    by_address: FxHashMap<usize, u64>,
    by_function: FxHashMap<u32, u64>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(machine: &'a Machine<'a>, image: &'a Image, module_digest: u64) -> Self {
        let (by_address, by_function) = Default::default();
        Fingerprints { machine, image, module_digest, by_address, by_function }
    }

    /// The values that have been asked about must live as long as this does.
    pub fn of(&mut self, value: &Value) -> u64 {
        let address = value.address();
        if let Some(&known) = address.and_then(|address| self.by_address.get(&address)) {
            return known;
        }
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(value).hash(&mut hasher);
        match (value, value.head()) {
            (Value::Int(whole), _) => whole.hash(&mut hasher),
            (Value::Float(float), _) => float.hash(&mut hasher),
            (Value::Char(letter), _) => letter.hash(&mut hasher),
            (Value::Text(text), _) => text[..].hash(&mut hasher),
            // The number of a function differs from one machine to the next.
            (_, Some(head)) if head.kind() == Kind::Closure => self.code(head).hash(&mut hasher),
            (_, Some(head)) if head.kind() == Kind::Partial => {}
            (_, Some(head)) => head.hash(&mut hasher),
            (_, None) => self.module_digest.hash(&mut hasher),
        }
        with_stack(|| value.fields().iter().for_each(|field| self.of(field).hash(&mut hasher)));
        self.by_address.extend(address.map(|address| (address, hasher.finish())));
        hasher.finish()
    }

    /// Hashes a function, those of its unit that it makes closures of, and what all those can reach.
    fn code(&mut self, closure: runtime::Head) -> u64 {
        let Some((unit, first)) = &self.machine.function(closure).origin else { return 0 };
        *self.by_function.entry(closure.id()).or_insert_with(|| {
            let mut hasher = DefaultHasher::new();
            // They are numbered as they are met: a new test shifts the unit's own numbers.
            let (mut met, mut numbers) = (vec![*first], FxHashMap::from_iter([(*first, 0)]));
            let mut next = 0;
            while let Some(function) = met.get(next).map(|&index| &unit.functions[index]) {
                next += 1;
                function.digest.hash(&mut hasher);
                for constant in &function.constants {
                    match *constant {
                        Constant::Global(it) => self.image.digest(it.item()).hash(&mut hasher),
                        Constant::Function(index) => {
                            let number = numbers.entry(index as usize).or_insert_with(|| {
                                met.push(index as usize);
                                met.len() - 1
                            });
                            number.hash(&mut hasher);
                        }
                        Constant::Literal(..) | Constant::Head(_) => {}
                    }
                }
            }
            hasher.finish()
        })
    }
}
