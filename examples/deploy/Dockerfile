# Build from the root of the repository:
#
#   docker build -f examples/deploy/Dockerfile -t commtag .
#   docker run --rm -v "$PWD/jobs.yaml:/etc/commtag/jobs.yaml:ro" -e NEO4J_PASSWORD commtag
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /commtag ./cmd/commtag

# The binary is static and carries its own time zones. TLS needs the certificates.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /commtag /commtag
USER 65532:65532
ENTRYPOINT ["/commtag"]
CMD ["serve", "-c", "/etc/commtag/jobs.yaml"]
