//! How a definition's type stands to the one that is searched for.
//!
//! One type is an *instance* of another if substituting for the other's variables gives it. That is
//! unification with the first one's variables held rigid, as when an annotation is checked. The order
//! of parameters is ignored by trying to pair them up in every way, and backing out of each pairing
//! that fails. The idea is Rittri's (*Using types as search keys in function libraries*, 1991).
//!
//! ```text
//! searched for   List Int -> Int -> Bool
//! member         a -> List a -> Bool       more general, with a := Int and the parameters swapped
//! ```

use std::cmp::Reverse;

use infer::{Environment, Scheme, Table, Ty};

/// The number of orders grows as the factorial of the number of parameters.
const MOST_PAIRINGS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// The same but for the names of variables.
    Exact,
    /// The type that was searched for is an instance of the definition's.
    MoreGeneral,
    /// The definition's type is an instance of the one that was searched for.
    MoreSpecific,
}

impl Fit {
    pub fn as_str(self) -> &'static str {
        match self {
            Fit::Exact => "exact",
            Fit::MoreGeneral => "general",
            Fit::MoreSpecific => "specific",
        }
    }
}

/// The rank of a match, by its fields in order. The least is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closeness {
    pub fit: Fit,
    /// How many parts the two types spell alike.
    shared: Reverse<usize>,
    /// How many more named types the one has than the other.
    surplus: usize,
    /// How many of its parameters, and its result, could be anything at all.
    vague: usize,
    pub is_reordered: bool,
}

pub(super) fn closeness(
    env: &dyn Environment,
    wanted: &Scheme,
    found: &Scheme,
) -> Option<Closeness> {
    let table = &mut Table::new(env);
    let (rigid_wanted, loose_found) = (table.import_rigid(wanted), table.import(found));
    if table.has_error(loose_found) {
        return None;
    }
    let (rigid_found, loose_wanted) = (table.import_rigid(found), table.import(wanted));
    let as_general = pair_up(table, rigid_wanted, loose_found);
    let as_specific = pair_up(table, rigid_found, loose_wanted);
    let (fit, pairing) = match (as_general, as_specific) {
        (Some(pairing), Some(_)) => (Fit::Exact, pairing),
        (Some(_), None) if never_returns(table, loose_found) => return None,
        (Some(pairing), None) => (Fit::MoreGeneral, pairing),
        (None, pairing) => (Fit::MoreSpecific, pairing?),
    };
    let (mut shared, mut vague) = (0, 0);
    for (instance, general) in pairing.parts {
        let likeness = table.likeness(instance, general);
        shared += likeness.shared + likeness.shared_aliases;
        vague += usize::from(table.is_unconstrained(general));
    }
    let surplus =
        table.named_types(loose_found).len().saturating_sub(table.named_types(loose_wanted).len());
    // All exact matches are alike, however each spells the type.
    let (shared, surplus, vague) =
        if fit == Fit::Exact { (0, 0, 0) } else { (shared, surplus, vague) };
    Some(Closeness {
        fit,
        shared: Reverse(shared),
        surplus,
        vague,
        is_reordered: pairing.is_reordered,
    })
}

/// Whether its result is a variable that no parameter has, as in `String -> a`. It would fit
/// nearly every search, and help none.
pub(crate) fn never_returns(table: &mut Table<'_>, ty: Ty) -> bool {
    let (parameters, result) = table.split_function(ty, usize::MAX);
    let result = table.find(result);
    table.is_unconstrained(result)
        && parameters.into_iter().all(|it| table.variables(it).iter().all(|own| own.0 != result))
}

struct Pairing {
    /// Each parameter of the instance, and then its result, with that of the general type.
    parts: Vec<(Ty, Ty)>,
    is_reordered: bool,
}

fn pair_up(table: &mut Table<'_>, instance: Ty, general: Ty) -> Option<Pairing> {
    let (own, own_result) = table.split_function(instance, usize::MAX);
    let (mut others, other_result) = table.split_function(general, usize::MAX);
    let is_in_order = table.assuming(instance, general, |_| ()).is_some();
    if own.len() != others.len() {
        return is_in_order
            .then(|| Pairing { parts: vec![(instance, general)], is_reordered: false });
    }
    let mut budget = MOST_PAIRINGS;
    let can_reorder = |table: &mut Table<'_>| reorder(table, &own, &mut others, &mut budget);
    if !is_in_order && table.assuming(own_result, other_result, can_reorder) != Some(true) {
        return None;
    }
    let parts = own.into_iter().zip(others).chain([(own_result, other_result)]).collect();
    Some(Pairing { parts, is_reordered: !is_in_order })
}

/// Puts `others` in an order in which all can equal `own` at once, if there is one.
fn reorder(table: &mut Table<'_>, own: &[Ty], others: &mut [Ty], budget: &mut usize) -> bool {
    let Some((&first, later)) = own.split_first() else { return true };
    for at in 0..others.len() {
        let Some(left) = budget.checked_sub(1) else { return false };
        *budget = left;
        others.swap(0, at);
        let (paired, rest) = (others[0], &mut others[1..]);
        if table.assuming(first, paired, |table| reorder(table, later, rest, budget)) == Some(true)
        {
            return true;
        }
        others.swap(0, at);
    }
    false
}
