//! Takes orders through the store's queue.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

use offing_core::text::count;
use offing_core::{Error, ErrorKind, Result};

use super::Credentials;
use super::api::{Api, Price, Trace, is_plain, job_id};
use super::reply::{Refusal, Reply};
use crate::download::{Download, discard, download};
use crate::http::{Fault, Http, MOST_ATTEMPTS};
use crate::ledger::Job;
use crate::{AGAIN, Ledger, Order, Recipient};

/// Sees the ledger's waiting jobs and the new `orders` through to delivery. Jobs that are still
/// queued after `patience` stay in the ledger, and the error is "try later".
pub fn work_off(
    credentials: &Credentials,
    orders: Vec<Order>,
    patience: Duration,
    ledger: &mut Ledger,
    recipient: &mut dyn Recipient,
) -> Result<()> {
    let api = Api { http: Http::new()?, credentials };
    let mut queue = Queue {
        api,
        unsent: orders.into(),
        ledger,
        recipient,
        room: MOST_IN_FLIGHT,
        setbacks: Vec::new(),
        notices: HashSet::new(),
        failures: Vec::new(),
    };
    let outcome = queue.run(patience);
    // A server can put the key anywhere, even in the name of a download host.
    queue.failures.into_iter().next().map_or(outcome, Err).map_err(|error| {
        let (cause, remedy) = (credentials.scrub(&error.summary()), error.remedy());
        match error.kind() {
            ErrorKind::Input => Error::input(cause, remedy),
            ErrorKind::TryLater => Error::try_later(cause, remedy),
            _ => Error::failure(cause, remedy),
        }
    })
}

/// The store rejects an account's third or fourth waiting job.
const MOST_IN_FLIGHT: usize = 2;

struct Queue<'a> {
    api: Api<'a>,
    unsent: VecDeque<Order>,
    ledger: &'a mut Ledger,
    recipient: &'a mut dyn Recipient,
    /// How many jobs may be in flight.
    room: usize,
    /// An order is listed once for each time that it had to be submitted again.
    setbacks: Vec<Order>,
    /// The announcements that have been passed on.
    notices: HashSet<String>,
    /// Of the jobs that failed.
    failures: Vec<Error>,
}

impl Queue<'_> {
    fn run(&mut self, patience: Duration) -> Result<()> {
        let started = Instant::now();
        let mut idle_rounds = 0;
        loop {
            let mut moved = false;
            for Job { order, id } in self.ledger.jobs.clone() {
                moved |= match id.filter(|id| is_plain(id)) {
                    Some(id) => self.poll(&order, &id)?,
                    None => self.recover(&order).map(|()| true)?,
                };
            }
            while self.may_submit()
                && self.ledger.jobs.len() < self.room
                && let Some(order) = self.unsent.pop_front()
            {
                self.place(order)?;
                moved = true;
            }
            if self.ledger.jobs.is_empty() {
                return Ok(());
            }
            if moved {
                idle_rounds = 0;
                continue;
            }
            let left = patience.saturating_sub(started.elapsed());
            if left.is_zero() {
                let mut cause = format!(
                    "the Climate Data Store still has {} queued or running",
                    count(self.ledger.jobs.len(), "job")
                );
                if !self.unsent.is_empty() {
                    cause += &format!(", with {} to follow", count(self.unsent.len(), "request"));
                }
                return Err(Error::try_later(cause, AGAIN));
            }
            std::thread::sleep(self.api.http.pause(1.5, idle_rounds).min(left));
            idle_rounds += 1;
        }
    }

    /// One bad period does not hold up the others, but a bad request or a bad day does.
    fn may_submit(&self) -> bool {
        self.failures.len() < 3 && self.failures.iter().all(|own| own.kind() != ErrorKind::Input)
    }

    fn place(&mut self, order: Order) -> Result<()> {
        match self.api.price(&order)? {
            Price::TooHigh => return self.split(&order),
            Price::TooRecent => return self.recipient.receive(self.ledger, &order, None),
            Price::Fits => {}
        }
        // Noted first, so that a call that is killed here looks for the job rather than repeat it.
        self.ledger.jobs.push(Job { order: order.clone(), id: None });
        self.ledger.save()?;
        let mut failures = 0;
        loop {
            let fault = match self.api.submit(&order).inspect(|reply| self.announce(reply)) {
                Ok(reply) if !reply.is_success() => return self.refused(&order, &reply),
                Ok(reply) => match job_id(&reply.json) {
                    Some(id) => return self.attach(&order, id),
                    None => Fault::passing("the Climate Data Store names no job".to_owned()),
                },
                Err(fault) => fault,
            };
            let may_have_job = matches!(fault, Fault::Passing { unsent: false, .. });
            if let Err(error) = self.api.http.back_off(fault, &mut failures) {
                return if may_have_job {
                    Err(error)
                } else {
                    self.ledger.close(&order).and(Err(error))
                };
            }
            match may_have_job.then(|| self.trace(&order)).transpose()? {
                Some(Trace::Found(id)) => return self.attach(&order, &id),
                Some(Trace::Unknown) => {
                    let cause = format!("it is unknown whether the request for {order} arrived");
                    return Err(Error::try_later(cause, AGAIN));
                }
                Some(Trace::NoJob) | None => {}
            }
        }
    }

    /// The store's announcements come with the reply to a submit, and never with a poll.
    fn announce(&mut self, reply: &Reply) {
        for notice in reply.notices().map(|text| self.api.quote(text)) {
            if self.notices.insert(notice.clone()) {
                self.recipient.say(&format!("The Climate Data Store says: {notice}"));
            }
        }
    }

    /// Settles a submit of an earlier call that got no answer.
    fn recover(&mut self, order: &Order) -> Result<()> {
        match self.trace(order)? {
            Trace::Found(id) => self.attach(order, &id),
            Trace::NoJob | Trace::Unknown => {
                self.unsent.push_front(order.clone());
                self.ledger.close(order)
            }
        }
    }

    fn trace(&self, order: &Order) -> Result<Trace> {
        let waiting = self.ledger.jobs.iter().filter_map(|job| job.id.as_ref());
        let known: Vec<&str> = waiting.chain(&self.ledger.past_jobs).map(String::as_str).collect();
        self.api.trace(order, &known)
    }

    fn attach(&mut self, order: &Order, id: &str) -> Result<()> {
        for job in self.ledger.jobs.iter_mut().filter(|job| job.order == *order) {
            job.id = Some(id.to_owned());
        }
        self.ledger.save()?;
        self.recipient.say(&format!("Requested {order} (job {}).", self.api.quote(id)));
        Ok(())
    }

    /// Whether the job is over.
    fn poll(&mut self, order: &Order, id: &str) -> Result<bool> {
        let reply = self.api.job(id)?;
        let state = match reply.refusal() {
            _ if reply.is_success() => reply.json["status"].as_str().unwrap_or_default(),
            Refusal::NotFound => "deleted",
            Refusal::Disabled | Refusal::Other
                if reply.status == 403 && reply.json["title"].is_string() =>
            {
                return self.resubmit(order, id, "the job is another account's").map(|()| true);
            }
            // The job may be well, so it is kept.
            _ => return Err(self.api.error(order, &reply)),
        };
        match state {
            "accepted" | "running" => return Ok(false),
            "successful" => return self.collect(order, id),
            "failed" | "rejected" => self.refused(order, &self.api.results(id)?)?,
            "dismissed" | "deleted" => self.resubmit(order, id, &format!("the job was {state}"))?,
            other => {
                let cause = format!(
                    "the job for {order} is in the unknown state \"{}\"",
                    self.api.quote(other)
                );
                self.fail(order, Error::failure(cause, "Run `offing fetch` again to ask anew."))?;
            }
        }
        Ok(true)
    }

    fn collect(&mut self, order: &Order, id: &str) -> Result<bool> {
        let mut reply = self.api.results(id)?;
        // Results that are not ready yet have the same status as those that have expired.
        for round in 0..MOST_ATTEMPTS {
            if reply.status != 404 || reply.explanation().contains("expired") {
                break;
            }
            std::thread::sleep(self.api.http.pause(1.5, round));
            reply = self.api.results(id)?;
        }
        let asset = &reply.json["asset"]["value"];
        let here = self.api.address(&format!("jobs/{id}/results"))?;
        let Some(url) = asset["href"].as_str().and_then(|href| here.join(href).ok()) else {
            match reply.refusal() {
                Refusal::NotFound => self.resubmit(order, id, "the results have expired")?,
                Refusal::Key => return Err(self.api.error(order, &reply)),
                _ => self.refused(order, &reply)?,
            }
            return Ok(true);
        };
        let part = self.part(order, id);
        match download(&self.api.http, &url, &part, asset["file:size"].as_u64()) {
            Ok(Download::Whole) => {
                let received = self.recipient.receive(self.ledger, order, Some(&part));
                discard(&part);
                match received {
                    Ok(()) => self.ledger.close(order)?,
                    Err(error) => self.fail(order, error)?,
                }
            }
            Ok(Download::Refused(status)) => {
                self.resubmit(order, id, &format!("the download host answers HTTP {status}"))?;
            }
            Err(error) => return Err(error),
        }
        Ok(true)
    }

    fn refused(&mut self, order: &Order, reply: &Reply) -> Result<()> {
        self.ledger.close(order)?;
        match reply.refusal() {
            Refusal::Cost => self.split(order),
            Refusal::TooRecent => self.recipient.receive(self.ledger, order, None),
            Refusal::QueueFull => {
                self.room = 1;
                let setbacks = self.requeue(order, "the account's queue is full")?;
                std::thread::sleep(self.api.http.pause(2.0, 2 + setbacks));
                Ok(())
            }
            Refusal::Key | Refusal::Licence | Refusal::Disabled => {
                Err(self.api.error(order, reply))
            }
            _ => self.fail(order, self.api.error(order, reply)),
        }
    }

    fn resubmit(&mut self, order: &Order, id: &str, why: &str) -> Result<()> {
        discard(&self.part(order, id));
        self.ledger.close(order)?;
        self.requeue(order, why).map(drop)
    }

    /// Returns how often this has happened to the order before.
    fn requeue(&mut self, order: &Order, why: &str) -> Result<u32> {
        let setbacks = self.setbacks.iter().filter(|other| *other == order).count() as u32;
        if setbacks >= 3 {
            let cause = format!("the Climate Data Store did not deliver {order}: {why}");
            return Err(Error::try_later(cause, AGAIN));
        }
        self.recipient.say(&format!("Asking again for {order}: {why}."));
        self.setbacks.push(order.clone());
        self.unsent.push_front(order.clone());
        Ok(setbacks)
    }

    fn split(&mut self, order: &Order) -> Result<()> {
        let [early, late] = order.halves().ok_or_else(|| {
            Error::failure(
                format!("even one variable of {order} is over the Climate Data Store's cost limit"),
                "See the store's news page for a change in its limits.",
            )
        })?;
        self.unsent.push_front(late);
        self.unsent.push_front(early);
        Ok(())
    }

    fn fail(&mut self, order: &Order, error: Error) -> Result<()> {
        self.failures.push(error);
        self.ledger.close(order)
    }

    /// Named after the job, so that only the same result is ever resumed.
    fn part(&self, order: &Order, id: &str) -> std::path::PathBuf {
        self.recipient.folder(order).join(format!(".offing-{id}.part"))
    }
}
