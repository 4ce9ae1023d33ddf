//! Downloads the inputs. The only user of the network.
