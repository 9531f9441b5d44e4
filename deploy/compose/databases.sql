-- Runs once, on an empty volume. The workers' role owns the store and cannot open Temporal's databases.
\getenv store_password CCFORGE_DB_PASSWORD
CREATE ROLE ccforge LOGIN PASSWORD :'store_password';
CREATE DATABASE ccforge OWNER ccforge;
CREATE DATABASE temporal_visibility;
REVOKE CONNECT ON DATABASE temporal, temporal_visibility FROM PUBLIC;
