"""What every disambiguator shares: the protocol, configs, checkpoints and the registry."""
