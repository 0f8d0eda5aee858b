# Run this, and wait for it, before each release of the API and the workers.
apiVersion: batch/v1
kind: Job
metadata: { name: highwater-migrate }
spec:
  ttlSecondsAfterFinished: 600
  template:
    spec:
      restartPolicy: OnFailure
      securityContext: { runAsNonRoot: true, runAsUser: 1000 }
      containers:
        - name: migrate
          image: highwater:0.2.0
          args: [migrate]
          envFrom: [{ secretRef: { name: highwater } }]
