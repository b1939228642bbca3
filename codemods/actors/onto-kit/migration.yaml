package: "@evenkeel/actors"
from: "1.x"
to: 2.0.0
name: onto-kit
width: 100
description: |
  Moves code for 1.3 onto the migration kit of 2.0, by renaming only. Install 2.0 afterwards, and take files off the kit with `--via off-kit`.
rules:
  - { id: actor, title: Names that 2.0 gives to something else, rename: Actor, to: OldActor }
  - { id: untyped-actor, rename: UntypedActor, to: OldUntypedActor }
  - { id: actor-ref, rename: ActorRef, to: OldActorRef }
  - { id: scheduler, rename: Scheduler, to: OldScheduler }
  - { id: event-handler, rename: EventHandler, to: OldEventHandler }
  - { id: config, rename: Config, to: OldConfig }
  - { id: ref, rename: "@evenkeel/actors/stm#Ref", to: OldRef }
  - { id: atomic, rename: "@evenkeel/actors/stm#atomic", to: oldAtomic }
  - { id: test-probe, rename: "@evenkeel/actors/testkit#TestProbe", to: OldTestProbe }

  - { id: move-actor, title: Moves, move: Actor, to: &kit "@evenkeel/actors/migration" }
  - { id: move-untyped-actor, move: UntypedActor, to: *kit }
  - { id: move-actor-ref, move: ActorRef, to: *kit }
  - { id: move-scheduler, move: Scheduler, to: *kit }
  - { id: move-event-handler, move: EventHandler, to: *kit }
  - { id: move-config, move: Config, to: *kit }
  - { id: move-ref, move: "@evenkeel/actors/stm#Ref", to: *kit }
  - { id: move-atomic, move: "@evenkeel/actors/stm#atomic", to: *kit }
  - { id: move-test-probe, move: "@evenkeel/actors/testkit#TestProbe", to: *kit }
  - { id: move-actor-of, move: actorOf, to: *kit }
  - { id: move-spawn, move: spawn, to: *kit }
  - { id: move-registry, move: registry, to: *kit }
  - { id: move-actor-registry, move: ActorRegistry, to: *kit }
  - { id: move-self-ref, move: SelfRef, to: *kit }
  - { id: move-untyped-channel, move: UntypedChannel, to: *kit }
  - { id: move-hot-swap, move: HotSwap, to: *kit }
  - { id: move-revert-hot-swap, move: RevertHotSwap, to: *kit }
  - { id: move-time-unit, move: TimeUnit, to: *kit }
  - { id: move-supervisor, move: Supervisor, to: *kit }
  - { id: move-dispatchers, move: Dispatchers, to: *kit }
  - { id: move-dispatcher-builder, move: DispatcherBuilder, to: *kit }
  - { id: move-message-dispatcher, move: MessageDispatcher, to: *kit }
  - { id: move-load-balancer, move: LoadBalancer, to: *kit }
  - { id: move-cyclic-iterator, move: CyclicIterator, to: *kit }
  - { id: move-actor-pool, move: ActorPool, to: *kit }
  - { id: move-deferred, move: "@evenkeel/actors/stm#deferred", to: *kit }
  - { id: move-compensating, move: "@evenkeel/actors/stm#compensating", to: *kit }
  - { id: move-transactional-map, move: "@evenkeel/actors/stm#TransactionalMap", to: *kit }
  - { id: move-transactional-vector, move: "@evenkeel/actors/stm#TransactionalVector", to: *kit }
