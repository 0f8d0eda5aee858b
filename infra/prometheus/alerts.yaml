# Every process reports the whole installation's queue, so each rule takes the largest.
groups:
  - name: highwater
    rules:
      - alert: HighwaterRunStalled
        # A run may rightly wait behind smaller ones, but then some shard is ending.
        expr: >-
          (max(highwater_longest_stall_seconds) > 900 or max(highwater_longest_wait_seconds) > 900)
          unless sum(increase(highwater_step_seconds_count[15m])) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A run is waiting, and no worker has finished a step for 15 minutes
      - alert: HighwaterRunLeftBehind
        expr: max(highwater_longest_stall_seconds) > 7200
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A run that has begun has finished no shard for two hours
      - alert: HighwaterQueueGrowing
        # One large submission raises the depth at once, and it then falls.
        expr: max(deriv(highwater_queue_depth[15m])) > 0 and max(highwater_queue_depth) > 100
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: Shards have been arriving faster than they are computed for 30 minutes
      - alert: HighwaterDatabaseFailing
        expr: sum(increase(highwater_step_outages_total[2m])) > 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Workers have been unable to use the database for 10 minutes
