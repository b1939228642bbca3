# The rest of migration.yaml.
package: "@evenkeel/actors"
from: "1.x"
to: 2.0.0
rules:
  - id: config-file
    title: Config file
    config: actors.conf
    to: application.conf
  - id: config-names
    script: config-names.js
    before: '`include "other.conf"`; `ACTORS_CONFIG`; old names in code and start scripts'
    after: '`include "other"`; `CONFIG_FILE`; the new names'
  - id: config-log-on-start
    config: "*.conf"
    key: actors.output.config.source
    to: actors.log-config-on-start

  - id: config-keys
    title: Config keys
    config: "*.conf"
    key: actors.event-handler-level
    to: actors.loglevel
  - id: config-throughput
    config: "*.conf"
    key: actors.actor.throughput
    to: actors.actor.default-dispatcher.throughput
  - id: config-transport
    config: "*.conf"
    key: actors.remote.layer
    to: actors.remote.transport
  - id: config-dispatcher-type
    config: "*.conf"
    key: actors.actor.default-dispatcher.type
    values:
      ExecutorBasedEventDriven: event-loop
      ExecutorBasedEventDrivenWorkStealing: event-loop
      GlobalExecutorBasedEventDriven: event-loop
      CallingThread: calling-thread

  - id: durations
    title: Durations
    script: durations.js
    before: "`actors.time-unit`, and bare numbers that `getDuration` reads"
    after: "A unit on each value: `5s`"

  - id: transactions
    title: Transactions
    script: transactions.js
    before: "`atomic(() => ...)`"
    after: "`atomic((txn) => ...)`"
  - id: ref-get
    replace: $ref.get()
    where: &ref { ref: "@evenkeel/actors/stm#Ref" }
    with: $ref.get($txn)
    compute: &txn { txn: transactions.js }
  - id: ref-set
    replace: $ref.set($value)
    where: *ref
    result: unused
    with: $ref.set($value, $txn)
    compute: *txn
  - id: ref-swap
    replace: $ref.set($value)
    where: *ref
    result: used
    with: $ref.swap($value, $txn)
    compute: *txn
  - id: ref-transform
    replace: $ref.alter($change)
    where: *ref
    result: unused
    with: $ref.transform($change, $txn)
    compute: *txn
  - id: ref-transform-and-get
    replace: $ref.alter($change)
    where: *ref
    result: used
    with: $ref.transformAndGet($change, $txn)
    compute: *txn

  - id: ref-outside
    title: A Ref outside a transaction
    replace: $ref.get()
    where: *ref
    with: $ref.single.get()
    except: [ref-get]
  - id: ref-outside-set
    replace: $ref.set($value)
    where: *ref
    result: unused
    with: $ref.single.set($value)
    except: [ref-set]
  - id: ref-outside-swap
    replace: $ref.set($value)
    where: *ref
    result: used
    with: $ref.single.swap($value)
    except: [ref-swap]
  - id: ref-outside-transform
    replace: $ref.alter($change)
    where: *ref
    result: unused
    with: $ref.single.transform($change)
    except: [ref-transform]
  - id: ref-outside-transform-and-get
    replace: $ref.alter($change)
    where: *ref
    result: used
    with: $ref.single.transformAndGet($change)
    except: [ref-transform-and-get]

  - id: transaction-hooks
    title: Transaction hooks
    replace: deferred($task)
    entry: &stm "@evenkeel/actors/stm"
    with: $txn.afterCommit($task)
    compute: *txn
  - id: after-rollback
    replace: compensating($task)
    entry: *stm
    with: $txn.afterRollback($task)
    compute: *txn

  # An `atomic` inside another becomes a part of it.
  - id: after-commit-outside
    replace: deferred($task)
    entry: *stm
    with: atomic((txn) => txn.afterCommit($task))
    imports: { atomic: *stm }
    except: [transaction-hooks]
  - id: after-rollback-outside
    replace: compensating($task)
    entry: *stm
    with: atomic((txn) => txn.afterRollback($task))
    imports: { atomic: *stm }
    except: [after-rollback]

  - id: transactional-collections
    title: Transactional collections
    rename: "@evenkeel/actors/stm#TransactionalMap"
    to: TMap
  - id: transactional-vector
    rename: "@evenkeel/actors/stm#TransactionalVector"
    to: TArray
