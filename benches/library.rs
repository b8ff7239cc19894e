//! The library's calls on parametric families and on the corpora, without reading: `cargo bench --bench library`.

mod support;

use std::path::Path;

use criterion::{BenchmarkId, Criterion};
use higman::{Budget, Engine, Language, Letters, Reading, Registers, Source};
use support::families;

fn language(text: &str) -> Language {
    text.parse().expect("the family is well formed")
}

fn corpus(name: &str) -> Language {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("corpora").join(name))
        .expect("the file exists");
    Language::read(&Source::new(name, &text), &Reading::default()).expect("the file is a word scheme")
}

const CORPUS: [&str; 7] = [
    "paper/example2.hrs",
    "classic/fibonacci.hrs",
    "classic/double-exponential.hrs",
    "studies/files.hrs",
    "studies/exceptions.hrs",
    "studies/task-queue.hrs",
    "studies/tree-traversal.hrs",
];

fn closures(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("closure");
    let linear =
        families::LINEAR.into_iter().flat_map(|(name, _, text)| [100, 1000].map(|size| (name, size, text(size))));
    let others = [4, 8, 16].into_iter().flat_map(|size| {
        [("tower", size, families::tower(size)), ("equal-blocks", size, families::equal_blocks(size))]
    });
    let inputs = linear.chain(others).map(|(name, size, text)| (BenchmarkId::new(name, size), language(&text)));
    for (id, language) in inputs.chain(CORPUS.map(|name| (BenchmarkId::new("corpus", name), corpus(name)))) {
        group.bench_function(id, |bencher| bencher.iter(|| language.closure(Engine::Auto, &Budget::default())));
    }
}

fn diagonals(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("diagonal");
    let blocks =
        [2, 4, 8].map(|size| (BenchmarkId::new("equal-blocks", size), language(&families::equal_blocks(size))));
    for (id, language) in blocks.into_iter().chain(CORPUS.map(|name| (BenchmarkId::new("corpus", name), corpus(name))))
    {
        let scheme = language.to_scheme();
        let letters = scheme.inner_letters();
        group.bench_function(id, |bencher| {
            bencher.iter(|| scheme.diagonal(Letters::Each(&letters), Engine::Auto, &Budget::default()))
        });
    }
}

fn separations(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("separate");
    let ratios = [2, 8].map(|factor| {
        (BenchmarkId::new("ratio", factor), [1, factor].map(|factor| language(&families::ratio(factor))))
    });
    let pairs = [["classic/a-then-b.bnf", "classic/b-then-a.bnf"], ["studies/files.hrs", "studies/files-leaky.hrs"]];
    for (id, [left, right]) in
        ratios.into_iter().chain(pairs.map(|pair| (BenchmarkId::new("corpus", pair[0]), pair.map(corpus))))
    {
        group.bench_function(id, |bencher| bencher.iter(|| left.separate(&right, Engine::Auto, &Budget::default())));
    }
}

fn reachability(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("reach");
    let relays = [2, 4, 8]
        .map(|values| (BenchmarkId::new("relay", values), families::relay(values).map(|text| language(&text)), "bad"));
    let study = ["commit", "corrupt"].map(|target| {
        (BenchmarkId::new("study", target), ["studies/leader.hrs", "studies/worker.hrs"].map(corpus), target)
    });
    for (id, [leader, contributor], target) in relays.into_iter().chain(study) {
        let system = Registers::new(&leader, &contributor, "idle");
        group.bench_function(id, |bencher| bencher.iter(|| system.reach(target, Engine::Auto, &Budget::default())));
    }
}

fn main() {
    let second = std::time::Duration::from_secs(1);
    let mut criterion =
        Criterion::default().sample_size(20).warm_up_time(second / 4).measurement_time(second).configure_from_args();
    for group in [closures, diagonals, separations, reachability] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
