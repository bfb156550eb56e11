//! One round as clauses. They speak of nodes and not of amoebots, so no proof is repeated for each
//! way to number the same state.
//!
//! A round takes each occupied node to an *image*. The two nodes of a contraction share theirs, and
//! an expansion covers its image and the node beyond. A bond can stay if its two nodes cover two
//! that lie to each other as before. An edge is named by its lower node and a forward direction.

use super::Problem;
use super::area::Nodes;
use super::formula::{Formula, Lit, Table};
use crate::grid::{Dir, Node, Offset};

pub(super) type Edge = (Node, Dir);

/// The edge from a node in any direction.
pub(super) fn edge(node: Node, dir: Dir) -> Edge {
    if Dir::FORWARD.contains(&dir) { (node, dir) } else { (node + dir, -dir) }
}

pub(super) struct State {
    pub nodes: Nodes,
    pub full: Table<Node>,
    /// The edges that are expanded amoebots.
    pub body: Table<Edge>,
    pub may_have_bodies: bool,
}

impl State {
    pub fn unknown(formula: &mut Formula, nodes: Nodes, may_have_bodies: bool) -> State {
        let (full, body) = (Table::new(formula), Table::new(formula));
        let mut state = State { nodes, full, body, may_have_bodies };
        state.nodes.iter().for_each(|&node| _ = state.full.set(node, formula.fresh()));
        for (node, dir) in state.edges().into_iter().filter(|_| may_have_bodies) {
            let body = state.body.set((node, dir), formula.fresh());
            [node, node + dir]
                .into_iter()
                .for_each(|end| formula.implies([body], [state.full.get(end)]));
        }
        state.nodes.iter().for_each(|&node| formula.at_most_one(state.bodies_at(node)));
        state
    }

    /// That there are so many amoebots follows from the rounds, but is hard to prove from them.
    pub fn count(&self, formula: &mut Formula, amoebots: usize) {
        let is_lowest = |&node: &Node| {
            let below = Dir::FORWARD.map(|dir| self.body.get((node + -dir, dir)));
            !formula.any(below.into_iter().chain([!self.full.get(node)]))
        };
        let lowest: Vec<Lit> = self.nodes.iter().map(is_lowest).collect();
        let tally = formula.tally(&lowest, amoebots + 1);
        formula.clause(tally.get(amoebots - 1).copied());
        tally.get(amoebots).into_iter().for_each(|&more| formula.clause([!more]));
    }

    pub fn edges(&self) -> Vec<Edge> {
        let all = self.nodes.iter().flat_map(|&node| Dir::FORWARD.map(|dir| (node, dir)));
        all.filter(|&(node, dir)| self.nodes.contains(&(node + dir))).collect()
    }

    fn bodies_at(&self, node: Node) -> [Lit; 6] {
        Dir::ALL.map(|dir| self.body.get(edge(node, dir)))
    }
}

pub(super) struct Moves {
    /// A node, and its image.
    pub to: Table<(Node, Node)>,
    /// The same, with the node beyond for an expansion.
    pub covers: Table<(Node, Node)>,
    pub expands: Table<Edge>,
    pub contracts: Table<Edge>,
    /// The taker's node, and the direction of the node that it takes.
    pub takes: Table<(Node, Dir)>,
    /// The bonds and bodies that keep their length and direction.
    pub rigid: Table<Edge>,
    /// Those, and the contractions: what holds the structure together.
    pub links: Table<Edge>,
}

pub(super) struct Encoder<'a> {
    formula: &'a mut Formula,
    before: &'a State,
    after: &'a State,
    moves: Moves,
    /// Whether a node expands at all.
    grows: Table<Node>,
    /// Whether it is given away by handover.
    given: Table<Node>,
}

impl<'a> Encoder<'a> {
    pub fn encode(
        formula: &'a mut Formula,
        problem: &Problem,
        [before, after]: [&'a State; 2],
        ways: &[Offset],
    ) -> Moves {
        let moves = Moves {
            to: Table::new(formula),
            covers: Table::new(formula),
            expands: Table::new(formula),
            contracts: Table::new(formula),
            takes: Table::new(formula),
            rigid: Table::new(formula),
            links: Table::new(formula),
        };
        let (grows, given) = (Table::new(formula), Table::new(formula));
        let mut encoder = Encoder { formula, before, after, moves, grows, given };
        let pinned: Vec<Node> = problem.pinned_bodies().flat_map(|body| body.nodes()).collect();
        encoder.edges(&pinned);
        encoder.own_moves(&pinned);
        let root = problem.root();
        let images = |node: Node| -> Vec<Node> {
            let is_at_rest = node == root || pinned.contains(&node);
            let ways = ways.iter().filter(|&&way| !is_at_rest || way == Offset::ZERO);
            ways.map(|&way| node + way).filter(|image| after.nodes.contains(image)).collect()
        };
        encoder.images(&images);
        encoder.bonds(&images);
        encoder.bodies(&images);
        encoder.moves
    }

    fn edges(&mut self, pinned: &[Node]) {
        let Encoder { formula, before, moves, .. } = self;
        for own @ (node, dir) in before.edges() {
            let (rigid, body) = (moves.rigid.set(own, formula.fresh()), before.body.get(own));
            [node, node + dir]
                .into_iter()
                .for_each(|end| formula.implies([rigid], [before.full.get(end)]));
            if before.body.has(own) && !pinned.contains(&node) {
                let contracts = moves.contracts.set(own, formula.fresh());
                formula.implies([contracts], [body]);
                formula.implies([contracts], [!rigid]);
            }
            let link = moves.links.set(own, formula.any([rigid, moves.contracts.get(own)]));
            formula.implies([body], [link]);
        }
    }

    /// Each amoebot makes at most one.
    fn own_moves(&mut self, pinned: &[Node]) {
        let Encoder { formula, before, after, moves, grows, given } = self;
        let free: Vec<Node> =
            before.nodes.iter().copied().filter(|node| !pinned.contains(node)).collect();
        for &node in free.iter().filter(|_| after.may_have_bodies) {
            let is_expanded = formula.any(before.bodies_at(node));
            let expansions =
                Dir::FORWARD.map(|dir| moves.expands.set((node, dir), formula.fresh()));
            let mut own = expansions.to_vec();
            for dir in Dir::ALL.into_iter().filter(|&dir| free.contains(&(node + dir))) {
                if Dir::ALL.into_iter().any(|way| before.body.has(edge(node + dir, way))) {
                    let takes = moves.takes.set((node, dir), formula.fresh());
                    formula.implies([takes], [moves.rigid.get(edge(node, dir))]);
                    formula.implies([takes], before.bodies_at(node + dir));
                    own.push(takes);
                }
            }
            for &own_move in &own {
                formula.implies([own_move], [before.full.get(node)]);
                formula.implies([own_move], [!is_expanded]);
            }
            formula.at_most_one(own);
            grows.set(node, formula.any(expansions));
        }
        for &node in &free {
            let takers = Dir::ALL.map(|dir| moves.takes.get((node + dir, -dir)));
            formula.at_most_one(takers);
            given.set(node, formula.any(takers));
        }
        for own @ (node, dir) in before.edges().into_iter().filter(|&own| before.body.has(own)) {
            let [low, high] = [node, node + dir].map(|end| given.get(end));
            formula.implies([before.body.get(own), low], [!high]);
            [low, high]
                .into_iter()
                .for_each(|end| formula.implies([moves.contracts.get(own)], [!end]));
        }
    }

    /// Every occupied node has one, and every node that is occupied afterwards is covered once.
    fn images(&mut self, images: &impl Fn(Node) -> Vec<Node>) {
        let Encoder { formula, before, after, moves, grows, .. } = self;
        let mut arrivals: std::collections::BTreeMap<Node, Vec<Lit>> =
            after.nodes.iter().map(|&node| (node, Vec::new())).collect();
        for &node in &before.nodes {
            let (own, full) = (images(node), before.full.get(node));
            let tos: Vec<Lit> =
                own.iter().map(|&image| moves.to.set((node, image), formula.fresh())).collect();
            tos.iter().for_each(|&to| formula.implies([to], [full]));
            formula.implies([full], tos.iter().copied());
            formula.at_most_one(tos);
            // The lower node of a contraction arrives for both.
            let follows =
                formula.any(Dir::FORWARD.map(|dir| moves.contracts.get((node + -dir, dir))));
            let beyond = own.iter().flat_map(|&image| Dir::FORWARD.map(|dir| image + dir));
            let covered: Nodes =
                own.iter().copied().chain(beyond.filter(|_| grows.has(node))).collect();
            for place in covered {
                let to = moves.to.get((node, place));
                let covers = if grows.has(node) { formula.fresh() } else { to };
                moves.covers.set((node, place), covers);
                for dir in Dir::FORWARD.into_iter().filter(|_| grows.has(node)) {
                    let (expands, behind) =
                        (moves.expands.get((node, dir)), moves.to.get((node, place + -dir)));
                    formula.implies([expands, behind], [covers]);
                    formula.implies([expands, covers], [behind, to]);
                }
                formula.implies([to], [covers]);
                formula.implies([covers], [to, grows.get(node)]);
                formula.implies([covers], [after.full.get(place)]);
                let arrives =
                    if follows == !formula.yes { covers } else { !formula.any([!covers, follows]) };
                arrivals.entry(place).or_default().push(arrives);
            }
        }
        for (place, arrivals) in arrivals {
            formula.implies([after.full.get(place)], arrivals.iter().copied());
            formula.at_most_one(arrivals);
        }
    }

    /// Said from both ends, which lets either end's image pin down the other's.
    fn bonds(&mut self, images: &impl Fn(Node) -> Vec<Node>) {
        let Encoder { formula, before, moves, grows, .. } = self;
        for own @ (low, forward) in before.edges() {
            let (rigid, contracts) = (moves.rigid.get(own), moves.contracts.get(own));
            for (node, dir) in [(low, forward), (low + forward, -forward)] {
                for image in images(node) {
                    let to = moves.to.get((node, image));
                    let fits = |place: Node| moves.covers.get((node + dir, place + dir));
                    formula.implies([contracts, to], [moves.to.get((node + dir, image))]);
                    formula.implies([rigid, to], [fits(image), grows.get(node)]);
                    for growth in Dir::FORWARD {
                        let expands = moves.expands.get((node, growth));
                        formula.implies([rigid, to, expands], [fits(image), fits(image + growth)]);
                    }
                }
            }
        }
    }

    /// The bodies afterwards: new ones, those that are taken over, and those that stay.
    fn bodies(&mut self, images: &impl Fn(Node) -> Vec<Node>) {
        let Encoder { formula, before, after, moves, given, .. } = self;
        for own @ (node, dir) in
            before.nodes.iter().flat_map(|&node| Dir::FORWARD.map(|dir| (node, dir)))
        {
            let ends = [moves.contracts.get(own), given.get(node), given.get(node + dir)];
            let stays = match before.body.has(own) {
                true => !formula.any(ends.into_iter().chain([!before.body.get(own)])),
                false => !formula.yes,
            };
            let taken = [moves.takes.get((node, dir)), moves.takes.get((node + dir, -dir))];
            let will = formula.any([moves.expands.get(own), stays, taken[0], taken[1]]);
            for image in images(node) {
                let (to, body) = (moves.to.get((node, image)), after.body.get((image, dir)));
                formula.implies([to, will], [body]);
                formula.implies([to, body], [will]);
            }
        }
    }
}
